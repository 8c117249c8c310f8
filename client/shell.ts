import { preloadAssets } from "./assets.ts";
import { pageOf } from "./dom.ts";
import { emit } from "./events.ts";
import { createEntries } from "./history.ts";
import { destinationOf, isHashLink, isVisitable, linkOf, setting } from "./links.ts";
import { createPartials } from "./partials.ts";
import { makePlan } from "./plan.ts";
import { createPrefetcher } from "./prefetch.ts";
import { readFirstPage } from "./shown.ts";
import { createVisitor, type Intent } from "./visit.ts";

/** How to navigate. */
export interface NavigateOptions {
  /** Whether to replace the current history entry. Default: false. */
  replace?: boolean;
  /** The transition to play. Default: the page's own. */
  transition?: string;
}

/** What page code can ask of the shell. */
export interface Shell {
  /** Goes to a URL as a click would. Resolves when the visit is over, however it ended. */
  navigate(url: string | URL, options?: NavigateOptions): Promise<void>;
  /** Gets a page ready to be visited. Resolves when it is, or when it can't be. */
  prefetch(url: string | URL): Promise<void>;
}

/** Takes over the document's links and history. */
export function startShell(): Shell {
  const shown = readFirstPage();
  const { prefix } = shown.manifest;
  const partials = createPartials(shown.manifest);
  const entries = createEntries(() => shown.layers.at(-1)!.element);
  const { visit, interrupt } = createVisitor({ shown, partials, entries });
  let stale = false;
  const prefetcher = createPrefetcher(async (url) => {
    const plan = isVisitable(url, prefix) &&
      await makePlan(url, { shown, partials, prefetching: true });
    if (plan) await preloadAssets(plan);
  });

  /** Visits a page, and when in doubt has the browser load it. */
  async function go(intent: Intent): Promise<void> {
    if (!stale && await visit(intent).catch(reportError)) return;
    interrupt();
    if (intent.arrival === "stay" || isHashLink(intent.url)) return location.reload();
    load(intent.url, intent.arrival === "replace");
  }

  function load(url: URL, replace?: boolean): void {
    // A download leaves the page in place, so a Back that it overtook has to be finished.
    followHistory();
    location[replace ? "replace" : "assign"](url);
  }

  async function navigate(to: string | URL, options: NavigateOptions = {}): Promise<void> {
    const url = new URL(to, document.baseURI);
    if (!isVisitable(url, prefix)) return load(url, options.replace);
    if (!emit("before-visit", url, true)) return;
    await go({
      url,
      arrival: options.replace || url.href === location.href ? "replace" : "push",
      transition: pageOf(url) === pageOf(location) ? "none" : options.transition,
    });
  }

  /** Drops any visit under way, and shows the page of the entry that the browser is at. */
  function followHistory(event?: Event): void {
    const traversal = entries.traverse();
    if (!traversal) return interrupt();
    if ((event as PopStateEvent)?.hasUAVisualTransition) traversal.transition = "none";
    emit("before-visit", location);
    go({ url: new URL(location.href), arrival: "stay", ...traversal });
  }

  addEventListener("click", () => {
    // Before and after page code, which may add an entry.
    entries.remember();
    setTimeout(entries.remember);
  }, true);
  addEventListener("click", (event) => {
    const { defaultPrevented, button, altKey, ctrlKey, metaKey, shiftKey } = event;
    const link = linkOf(event);
    const url = link && destinationOf(link);
    if (!url || defaultPrevented || button || altKey || ctrlKey || metaKey || shiftKey) return;
    if (setting(link, "slinkit") === "off" || !isVisitable(url, prefix)) return followHistory();
    event.preventDefault();
    navigate(url, { transition: setting(link, "transition") });
  });
  addEventListener("submit", ({ defaultPrevented }) => defaultPrevented || followHistory());
  addEventListener("popstate", followHistory);
  addEventListener("pageshow", ({ persisted }) => persisted && followHistory());
  addEventListener("pagehide", interrupt);
  document.addEventListener("slinkit:load", prefetcher.watch);
  // Live reload has changed the page behind the shell's back.
  document.addEventListener("slinkit:stale", () => stale = true);

  return { navigate, prefetch: (url) => prefetcher.prefetch(new URL(url, document.baseURI)) };
}
