import { find } from "./base/copies.ts";
import { pageOf } from "./base/dom.ts";
import { manifestText } from "./base/page.ts";
import { emit, warnsOfLeaving } from "./events.ts";
import { createEntries } from "./history.ts";
import { destinationOf, isOff, isVisitable, linkOf, setting } from "./links.ts";
import { createPartials } from "./partials.ts";
import { createPlanner, isLoaded } from "./plan.ts";
import { startPrefetching } from "./prefetch.ts";
import type { Manifest } from "./protocol.ts";
import { readDocument } from "./shown.ts";
import { createVisitor, type Intent } from "./visit.ts";

/** The options of `navigate`. */
export interface NavigateOptions {
  /** Whether to replace the current history entry. Default: false. */
  replace?: boolean;
  /** The transition to play. Default: the page's own. */
  transition?: string;
}

/** The functions that a site's scripts import from `slinkit/client`. */
export interface Shell {
  /** Goes to a URL as a click would. Resolves when the visit is over, however it ended. */
  navigate(url: string | URL, options?: NavigateOptions): Promise<void>;
  /** Prefetches a page. Resolves when that has finished or failed. */
  prefetch(url: string | URL): Promise<void>;
}

/** Takes over the document's links and history. */
export function startShell(): Shell {
  const json = manifestText(document);
  const first: Manifest = { prefix: "/", ...JSON.parse(json) };
  const shown = readDocument(first);
  const partials = createPartials(first, json);
  const makePlan = createPlanner(shown, partials);
  const entries = createEntries(() => shown.copies.at(-1)!.live);
  const { visit, stop, preload } = createVisitor(shown, makePlan, entries);

  /** Visits a page, and falls back to a full page load if that fails. */
  async function go(url: URL, intent: Intent): Promise<void> {
    if (await visit(url, intent).catch(reportError)) return;
    if (url.href === location.href) location.reload();
    else load(url, intent);
  }

  function load(url: URL, intent: Intent): void {
    // If the URL is a download, this page stays, so first catch up with any unfinished Back.
    followHistory();
    if (globalThis.slinkitLoads) globalThis.slinkitLoads.transition = intent.transition;
    location[intent.replace ? "replace" : "assign"](url);
  }

  async function navigate(to: string | URL, options: NavigateOptions = {}): Promise<void> {
    const url = new URL(to, document.baseURI);
    if (!isVisitable(url, first.prefix!)) return load(url, options);
    if (!emit("before-visit", url, true)) return;
    // Only a full page load can show the browser's "Leave site?" prompt.
    await (isLoaded(shown.manifest) || warnsOfLeaving() ? load : go)(url, {
      replace: options.replace || url.href === location.href,
      transition: pageOf(url) === pageOf(location) ? "none" : options.transition,
    });
  }

  /** Cancels any visit in progress, and shows the page of the current history entry. */
  function followHistory(event?: Event): void {
    if (!event) entries.save();
    const traversal = entries.traverse();
    if (!traversal) return stop();
    if ((event as PopStateEvent)?.hasUAVisualTransition) traversal.transition = "none";
    emit("before-visit", location);
    go(new URL(location.href), traversal);
  }

  addEventListener("click", (event) => {
    const link = linkOf(event);
    const url = destinationOf(link);
    const isModified = event.button || event.altKey || event.ctrlKey || event.metaKey ||
      event.shiftKey;
    if (!url || event.defaultPrevented || isModified) return;
    if (isOff(link) || !isVisitable(url, first.prefix!)) return followHistory();
    event.preventDefault();
    navigate(url, { transition: setting(link, "transition") });
  });
  let forms: Promise<void> | undefined;
  /** Loads forms.ts if the page needs it. Until it arrives, the browser submits forms as usual. */
  function addForms(): void {
    if (!find(document, "[data-slinkit=on]")[0] || isLoaded(shown.manifest)) return;
    forms ??= import("./forms.ts").then((it) => it.takeForms({ navigate, go, visit, partials }));
  }
  addForms();
  document.addEventListener("slinkit:swap", addForms);
  addEventListener("popstate", followHistory);
  addEventListener("pageshow", (event) => event.persisted && followHistory());
  addEventListener("pagehide", stop);

  return {
    navigate,
    prefetch: startPrefetching(async (url) => {
      const isOther = isVisitable(url, first.prefix!) && pageOf(url) !== pageOf(location);
      const plan = isOther && await makePlan(url, true);
      if (plan) await preload(plan);
    }),
  };
}
