import { createAnnouncer, markCurrentLinks, moveFocus } from "./accessibility.ts";
import { emit } from "./events.ts";
import type { Arrival, Entries } from "./history.ts";
import { createModules } from "./modules.ts";
import { type Partials, TIMEOUT } from "./partials.ts";
import { showPending } from "./pending.ts";
import type { Plan } from "./plan.ts";
import { prepare } from "./prepare.ts";
import { createScriptTags } from "./script_tags.ts";
import type { Shown } from "./shown.ts";
import { addStyles } from "./styles.ts";
import { swap } from "./swap.ts";
import { playScripted, playStyled } from "./transition.ts";
import { nextEvent, within } from "./wait.ts";

/** A wish to see a page. */
export interface Intent {
  url: URL;
  arrival: Arrival;
  /** Overrides the page's own. */
  transition?: string;
  back?: boolean;
}

/** Runs visits, of which the newest always wins. */
export interface Visitor {
  /** Gives false where the visit was not overtaken, and yet the browser has to load the page. */
  visit(intent: Intent): Promise<boolean>;
  /** Drops the visit that is waiting, and cuts short the transition that is playing. */
  interrupt(): void;
}

/** Starts the first page's scripts, and gives the means to visit others. */
export function createVisitor(
  { shown, partials, entries }: { shown: Shown; partials: Partials; entries: Entries },
): Visitor {
  const modules = createModules(shown.manifest.main);
  const scriptTags = createScriptTags();
  const announce = createAnnouncer();
  let unmarkLinks = markCurrentLinks();
  let sheet: CSSStyleSheet;
  let endPending: (() => void) | undefined;
  /** The visit that has not yet touched the page. */
  let waiting: AbortController | undefined;
  /** The transition of the visit that has. */
  let playing: AbortController | undefined;
  let played: Promise<unknown> | undefined;
  /** The stay on the shown page. */
  let view = new AbortController();

  function interrupt(): void {
    endPending?.();
    waiting?.abort();
    playing?.abort();
  }

  async function runScripts(signal: AbortSignal): Promise<void> {
    await scriptTags.run(signal);
    if (!signal.aborted) await modules.run(shown, signal);
  }

  /** Swaps the page inside its transition, whatever becomes of that. */
  async function transit(plan: Plan, name: string, back: boolean): Promise<HTMLElement> {
    const { signal } = playing = new AbortController();
    const from = shown.layers[plan.depth]!.element;
    const still = name === "none" || matchMedia("(prefers-reduced-motion)").matches;
    const scripted = !still && modules.transition(name);
    let to: HTMLElement | undefined;
    const update = (): HTMLElement => {
      if (to) return to;
      unmarkLinks();
      swap(shown, plan);
      to = shown.layers[plan.depth]!.element;
      for (const it of plan.removed) {
        if (!scripted || it !== from && !it.matches?.("link,style")) it.remove();
      }
      scriptTags.add(plan.added);
      unmarkLinks = markCurrentLinks();
      entries.arrive();
      emit("swap", plan.url);
      return to;
    };
    const play = { name, back, signal, from, update, sheet };
    if (!still) {
      await (scripted ? playScripted(scripted, play) : playStyled(play)).catch(reportError);
    }
    update();
    for (const it of plan.removed) it.remove();
    return to!;
  }

  async function visit({ url, arrival, transition, back = false }: Intent) {
    interrupt();
    sheet ??= addStyles();
    const { signal } = waiting = new AbortController();
    endPending = showPending(modules);
    await played;
    const preparing = prepare(url, { shown, partials }, signal).catch(() => {});
    const plan = await within(TIMEOUT, preparing);
    if (signal.aborted) return true;
    if (!plan) return false;

    waiting = undefined;
    endPending();
    view.abort();
    const { signal: left } = view = new AbortController();
    modules.cleanUp(plan.partial.scripts, plan.depth);
    const name = transition ?? plan.partial.transition ?? "slide-up";
    entries.commit(plan.url, arrival, name);
    const container = await (played = transit(plan, name, back));

    const focused = document.activeElement;
    await runScripts(left);
    if (left.aborted) return true;
    // Focus that a script has just placed, or that is in a field being typed in, is left alone.
    const isFree = document.activeElement === focused && !focused?.matches(":read-write");
    if (isFree) moveFocus(container, plan);
    announce();
    emit("load", location);
    return true;
  }

  // Deferred scripts that come after the shell may want to listen for the first load.
  const { signal } = view;
  nextEvent(document, "DOMContentLoaded", "readystatechange").then(async () => {
    await runScripts(signal);
    if (!signal.aborted) emit("load", location);
  });

  return { visit, interrupt };
}
