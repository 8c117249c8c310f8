/** Runs the default exports of page, layout and site-wide scripts, and cleans up after them. */

import { SLOW } from "../base/limits.ts";
import type { NextPage, Page } from "../base/page.ts";
import type { Transition } from "../base/play.ts";
import { onAbort } from "../base/wait.ts";

/** The argument of the default export of a page's or layout's script. */
export interface ScriptContext<Data = unknown> {
  /** The container that the page or layout is inside; for the root layout, the body. */
  container: HTMLElement;
  /** Aborts when the script is cleaned up, as when the visitor leaves the page. */
  signal: AbortSignal;
  /** The page's `clientData`. */
  data: Data;
  /**
   * Calls `start` when a visit takes over 100 ms. A function that it returns is called afterwards.
   */
  onLoading(start: () => unknown): void;
}

/** The default export of a script. A function that it returns, or resolves to, cleans up. */
export type Script<Data = unknown> = (context: ScriptContext<Data>) => unknown;

type Entry = NonNullable<Page["manifest"]["scripts"]>[number];

/** A script that has run and has not been cleaned up, with its module's exports. */
interface Running extends Entry {
  default?: Script;
  transitions?: Record<string, Transition>;
  stop: AbortController;
  onLoading: (() => unknown)[];
}

/** The scripts that are running in this document, outermost first. */
const running = new Set<Running>();

/** Returns the `transitions` export of the site-wide script, which is always the first to run. */
export function siteTransitions(): Record<string, Transition> | undefined {
  return [...running][0]?.transitions;
}

/** Runs the shown page's scripts, outermost first, skipping those that are already running. */
export async function runModules(shown: Page, signal: AbortSignal): Promise<void> {
  const { scripts = [], data } = shown.manifest;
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

/** Cleans up the running scripts, innermost first, except those that `persist` in a kept layer. */
export function cleanUp({ manifest, depth }: NextPage): void {
  for (const it of [...running].reverse()) {
    if (it.persist && it.layer < depth && isIn(manifest.scripts, it)) {
      continue;
    }
    running.delete(it);
    it.stop.abort();
  }
}

/** Calls the scripts' `onLoading` callbacks if `signal` has not aborted within `SLOW` ms. */
export function watchWait(signal: AbortSignal): void {
  setTimeout(() => {
    if (signal.aborted) return;
    for (const it of running) for (const start of it.onLoading) startUntil(signal, start);
  }, SLOW);
}

/** Calls `start`, and calls the function that it returns when `signal` aborts. Reports errors. */
async function startUntil(signal: AbortSignal, start: () => unknown): Promise<void> {
  try {
    let stop = start();
    if ((stop as Promise<unknown>)?.then as unknown) stop = await stop;
    if (typeof stop === "function") onAbort(signal, stop as () => void);
  } catch (error) {
    reportError(error);
  }
}

function isIn(list: Entry[] | undefined, entry: Entry): unknown {
  return list?.some((it) => it.src === entry.src && it.layer === entry.layer);
}
