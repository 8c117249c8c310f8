import type { Plan } from "./plan.ts";
import type { Script as Entry } from "./protocol.ts";
import type { Shown } from "./shown.ts";
import type { Transition } from "./transition.ts";
import { onAbort } from "./wait.ts";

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

/** A script that has run and has not been cleaned up, with its module's exports. */
export interface Running extends Entry {
  default?: Script;
  transitions?: Record<string, Transition>;
  stop: AbortController;
  onLoading: (() => unknown)[];
}

/** Runs the shown page's scripts that are not running, outermost first, unless it is aborted. */
export async function runModules(running: Set<Running>, shown: Shown, signal: AbortSignal) {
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
export function cleanUp(running: Set<Running>, { manifest, depth }: Plan): void {
  for (const it of [...running].reverse()) {
    if (it.persist && it.layer < depth && isIn(manifest.scripts, it)) {
      continue;
    }
    running.delete(it);
    it.stop.abort();
  }
}

/** Calls `start` now, and the function that it gives when `signal` aborts. Errors are reported. */
export async function startUntil(signal: AbortSignal, start: () => unknown): Promise<void> {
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
