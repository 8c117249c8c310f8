import type { Script as Entry } from "./protocol.ts";
import type { Shown } from "./shown.ts";
import type { Transition } from "./transition.ts";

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

interface Module {
  default?: Script;
  persist?: boolean;
  transitions?: Record<string, Transition>;
}

interface Running extends Entry {
  persist?: boolean;
  controller: AbortController;
  loaders: (() => unknown)[];
}

/** The scripts of the site, its layouts and its pages. */
export interface Modules {
  /** Runs those of the shown page that are not running, outermost first, unless it is aborted. */
  run(shown: Shown, signal: AbortSignal): Promise<void>;
  /** Cleans up, innermost first, all but those that persist in a layer before `depth`. */
  cleanUp(next: Entry[], depth: number): void;
  /** Calls the `onLoading` functions. The wait that they show ends when `signal` aborts. */
  showLoading(signal: AbortSignal): void;
  /** The transition of this name that `_main.mjs` exports. */
  transition(name: string): Transition | undefined;
}

/** Keeps track of scripts. `main` is the URL of the site's own. */
export function createModules(main?: string): Modules {
  let running: Running[] = [];
  let transitions: Module["transitions"];
  const isIn = (list: Entry[], { src, layer }: Entry): boolean =>
    list.some((it) => it.src === src && it.layer === layer);

  return {
    async run({ manifest, layers }, signal) {
      const entries = [...main ? [{ src: main, layer: -1 }] : [], ...manifest.scripts];
      const modules: (Module | void)[] = await Promise.all(
        entries.map(({ src }) => import(src).catch(reportError)),
      );
      entries.forEach((entry, index) => {
        const module = modules[index];
        if (signal.aborted || isIn(running, entry)) return;
        if (entry.src === main) transitions = module?.transitions;
        const controller = new AbortController();
        const loaders: Running["loaders"] = [];
        running.push({ ...entry, persist: module?.persist, controller, loaders });
        startUntil(controller.signal, () =>
          module?.default?.({
            container: layers[entry.layer]?.element ?? document.body,
            signal: controller.signal,
            data: manifest.data,
            onLoading: (start) => void loaders.push(start),
          }));
      });
    },
    cleanUp(next, depth) {
      const all = running;
      running = all.filter((it) =>
        it.src === main || it.persist && it.layer < depth && isIn(next, it)
      );
      for (const it of all.reverse()) if (!running.includes(it)) it.controller.abort();
    },
    showLoading(signal) {
      for (const { loaders } of running) for (const start of loaders) startUntil(signal, start);
    },
    transition: (name) => transitions?.[name],
  };
}

/** Calls `start` now, and the function that it gives when `signal` aborts. Errors are reported. */
async function startUntil(signal: AbortSignal, start: () => unknown): Promise<void> {
  try {
    let stop = start();
    if (stop instanceof Promise) stop = await stop;
    if (typeof stop !== "function") return;
    if (signal.aborted) stop();
    else signal.addEventListener("abort", () => stop());
  } catch (error) {
    reportError(error);
  }
}
