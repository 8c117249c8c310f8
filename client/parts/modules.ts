/** The scripts of pages and layouts, and the site's own: their default exports and clean-ups. */

import { SLOW } from "../base/limits.ts";
import type { NextPage, Page } from "../base/page.ts";
import type { Transition } from "../base/play.ts";
import { onAbort } from "../base/wait.ts";

/** What the default export of a page's or a layout's script is given. */
export interface ScriptContext<Data = unknown> {
  /** The container that the page or layout is inside; for the root layout, the body. */
  container: HTMLElement;
  /** Aborts at clean-up. */
  signal: AbortSignal;
  /** The page's `clientData`. */
  data: Data;
  /** Calls `start` when a visit takes over 100 ms, and what that returns when the wait ends. */
  onLoading(start: () => unknown): void;
}

/** The default export of a script. A function that it returns, or resolves to, cleans up. */
export type Script<Data = unknown> = (context: ScriptContext<Data>) => unknown;

type Entry = Page["manifest"]["scripts"][number];

/** A script that has run and has not been cleaned up, with its module's exports. */
interface Running extends Entry {
  default?: Script;
  transitions?: Record<string, Transition>;
  stop: AbortController;
  onLoading: (() => unknown)[];
}

/** The scripts that are running in this document, outermost first. */
const running = new Set<Running>();

/** The transitions that the site's own script defines. */
export function siteTransitions(): Record<string, Transition> | undefined {
  return [...running][0]?.transitions;
}

/** Runs the shown page's scripts that are not running, outermost first, unless it is aborted. */
export async function runModules(shown: Page, signal: AbortSignal): Promise<void> {
  const { scripts, data } = shown.manifest;
  const loaded = await Promise.all(scripts.map(async (entry): Promise<Running> => ({
    ...await import(entry.src).catch(reportError),
    ...entry,
    stop: new AbortController(),
    onLoading: [],
  })));
  for (const script of loaded) {
    if (signal.aborted || isIn([...running], script)) continue;
    running.add(script);
    startUntil(script.stop.signal, () =>
      script.default?.({
        container: shown.copies[script.layer]?.live ?? document.body,
        signal: script.stop.signal,
        data,
        onLoading: (start) => script.onLoading.push(start),
      }));
  }
}

/** Cleans up, innermost first, all but the scripts that persist in a layer which stays. */
export function cleanUp({ manifest, depth }: NextPage): void {
  for (const it of [...running].reverse()) {
    if (it.persist && it.layer < depth && isIn(manifest.scripts, it)) {
      continue;
    }
    running.delete(it);
    it.stop.abort();
  }
}

/** Tells the scripts that a visit is slow, unless its wait has ended by then. */
export function watchWait(signal: AbortSignal): void {
  setTimeout(() => {
    if (signal.aborted) return;
    for (const it of running) for (const start of it.onLoading) startUntil(signal, start);
  }, SLOW);
}

/** Calls `start` now, and the function that it gives when `signal` aborts. Errors are reported. */
async function startUntil(signal: AbortSignal, start: () => unknown): Promise<void> {
  try {
    let stop = start();
    if ((stop as Promise<unknown>)?.then as unknown) stop = await stop;
    if (typeof stop === "function") onAbort(signal, stop as () => void);
  } catch (error) {
    reportError(error);
  }
}

function isIn(list: Entry[], entry: Entry): boolean {
  return list.some((it) => it.src === entry.src && it.layer === entry.layer);
}
