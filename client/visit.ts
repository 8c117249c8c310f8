import { addLiveRegion, markCurrentLinks, moveFocus } from "./accessibility.ts";
import { preloadAssets, stageStylesheets } from "./assets.ts";
import { find } from "./base/copies.ts";
import { setAttribute } from "./base/dom.ts";
import { ASSET_TIMEOUT, TIMEOUT } from "./base/limits.ts";
import { pinnedAround, type Play } from "./base/play.ts";
import { addStyles, DEFAULT_TRANSITION, type Style, VISIT_RULES } from "./base/styles.ts";
import { nextEvent, onAbort, within } from "./base/wait.ts";
import { emit } from "./events.ts";
import type { Entries } from "./history.ts";
import { fresh, liveTransitions, loadModules, loadParts, modules, reset } from "./parts.ts";
import type { Fetched } from "./partials.ts";
import type { Plan, Planner } from "./plan.ts";
import type { Shown } from "./shown.ts";
import { swap } from "./swap.ts";
import { overrideTitle } from "./title.ts";
import { playStyled } from "./transition.ts";

/** The options of one visit. */
export interface Intent {
  replace?: boolean;
  /** The transition to play in place of the page's own. */
  transition?: string;
  /** True for Back and false for Forward. Undefined if the visit doesn't come from the history. */
  back?: boolean;
  /** The answer to a form post, to show in place of the page at the URL. */
  posted?: Fetched;
}

/** Runs visits. Starting a new visit cancels the one in progress. */
export interface Visitor {
  /**
   * Visits a page. Returns false if it needs a full load, and true if it was shown or cancelled.
   */
  visit(url: URL, intent: Intent): Promise<boolean>;
  /** Cancels the visit that is loading, and skips the rest of any transition that is playing. */
  stop(): void;
  /** Downloads the files that a visit would wait for. */
  preload(plan: Plan): Promise<unknown>;
}

/** Creates the `Visitor`, and runs the first page's scripts once the document is parsed. */
export function createVisitor(shown: Shown, makePlan: Planner, entries: Entries): Visitor {
  const root = document.documentElement;
  const region = addLiveRegion();
  let unmarkLinks = markCurrentLinks(location);
  let style: Style;
  /** Aborts the visit that is still loading and has not yet changed the page. */
  let waiting: AbortController | undefined;
  /**
   * Aborting this clears `aria-busy` while a visit loads, or cuts its transition short after that.
   */
  let showing: AbortController | undefined;
  let played: Promise<void> | undefined;
  /** Aborts when the visitor leaves the shown page. */
  let view = new AbortController();

  function stop(): void {
    showing?.abort();
    waiting?.abort();
  }

  function showPending(): void {
    const { signal } = showing = new AbortController();
    root.ariaBusy = "true";
    onAbort(signal, () => root.ariaBusy = null);
    modules?.watchWait(signal);
  }

  function preload(plan: Plan): Promise<unknown> {
    return Promise.all([preloadAssets(plan), loadParts(shown, plan)]);
  }

  /** Downloads everything that a visit needs, without visibly changing the page. */
  async function prepare(
    url: URL,
    signal: AbortSignal,
    posted?: Fetched,
  ): Promise<Plan | undefined> {
    await played;
    // This runs beside the request for the partial. The last call below reports a failure.
    loadParts(shown).catch(() => {});
    const plan = await makePlan(url, false, posted).catch(async () =>
      // Offline, wait for the network and retry, unless a service worker may serve the full page.
      navigator.onLine || navigator.serviceWorker?.controller
        ? undefined
        : await nextEvent(globalThis, "online") && makePlan(url)
    );
    // The site's own code may have removed the container that is to be swapped.
    if (!plan || signal.aborted || !shown.copies[plan.depth]!.live.isConnected) return undefined;
    await within(ASSET_TIMEOUT, Promise.all([preload(plan), stageStylesheets(plan, signal)]));
    // A visit can't do without its parts, and may need more if the visitor has typed meanwhile.
    await loadParts(shown, plan);
    return plan;
  }

  /** Swaps in the new page with the named transition. The swap happens even if that fails. */
  async function transit(plan: Plan, name: string, back: boolean, keys: number[]): Promise<void> {
    const playing = showing = new AbortController();
    const { depth, removed } = plan;
    const from = shown.copies[depth]!.live;
    const still = name === "none" || matchMedia("(prefers-reduced-motion)").matches;
    const scripted = modules?.siteTransitions()?.[name];
    const selectors = [shown, plan].map((it) => it.manifest.containers[depth]);
    const replace = (): void => {
      // Blur now. Losing focus in the middle of the swap would force a style recalculation.
      find(from, ":focus")[0]?.blur();
      unmarkLinks();
      const arrive = fresh?.leave(shown, plan, keys);
      swap(shown, plan);
      overrideTitle();
      reset?.resetMarked(plan);
      arrive?.();
      for (const it of removed) {
        if (still || !scripted || it !== from && !it.matches?.("style,link")) it.remove();
      }
    };
    const land = (): void => {
      unmarkLinks = markCurrentLinks(plan.url);
      entries.scroll();
      emit("swap", plan.url);
    };
    const update = (): HTMLElement => {
      if (shown.copies !== plan.copies) {
        replace();
        land();
      }
      return shown.copies[depth]!.live;
    };
    if (still) {
      // The `await` lets mutation observers run before scrolling, so layout happens only once.
      await replace();
      land();
    } else {
      const pinned = pinnedAround(from, document.body);
      const play = {
        from,
        selectors,
        update,
        style,
        pinned,
        back,
        signal: playing.signal,
      } as Play;
      setAttribute(root, "data-slinkit-transition", name);
      await (liveTransitions?.playLive(play, scripted) ?? playStyled(play)).catch(
        reportError,
      );
      setAttribute(root, "data-slinkit-transition");
      style();
      update();
    }
    playing.abort();
    for (const it of removed) it.remove();
  }

  /** Runs the shown page's scripts. After a visit, also moves focus and announces the title. */
  async function begin(
    { signal }: AbortController,
    plan?: Plan,
    runTags?: () => Promise<void>,
  ): Promise<void> {
    const focused = document.activeElement;
    await runTags?.();
    await loadModules(shown.manifest).catch(reportError);
    await modules?.runModules(shown, signal);
    if (signal.aborted) return;
    if (plan) {
      // Don't move the focus if a script has just set it, or if it is in an editable field.
      if (document.activeElement === focused && !focused?.matches(":read-write")) moveFocus(plan);
      region.textContent = document.title;
    }
    emit("load", plan?.url ?? location);
  }

  async function visit(url: URL, intent: Intent): Promise<boolean> {
    stop();
    style ??= addStyles(VISIT_RULES);
    showPending();
    const { signal } = waiting = new AbortController();
    const plan = await within(TIMEOUT, prepare(url, signal, intent.posted).catch(() => {}));
    if (signal.aborted || !plan) return signal.aborted;

    waiting = undefined;
    stop();
    view.abort();
    const stay = view = new AbortController();
    modules?.cleanUp(plan);
    const transition = intent.transition ?? plan.manifest.transition ?? DEFAULT_TRANSITION;
    overrideTitle(plan.root);
    const keys = entries.commit(url, intent, transition);
    const runTags = globalThis.slinkitTags?.(plan, shown.copies[plan.depth]!.live, stay.signal);
    await (played = transit(plan, transition, !!intent.back, keys));
    await begin(stay, plan, runTags);
    return true;
  }

  // Deferred scripts that come after the shell may want to listen for the first load.
  const first = view;
  nextEvent(document, "DOMContentLoaded").then(() => begin(first));
  return { visit, stop, preload };
}
