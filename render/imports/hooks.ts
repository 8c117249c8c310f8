/** Deno's module hooks. They are shared by a whole thread, and Deno 2.5 has none. */

import Module from "node:module";
import type { Untyped } from "../base/untyped.ts";

/** Gives the URL of what a specifier means, or leaves that to `next`. */
export type ResolveHook = (
  specifier: string,
  context: { parentURL?: string; conditions?: string[]; importAttributes?: { type?: string } },
  next: (specifier: string, context?: object) => { url: string | null },
) => { url: string | null; shortCircuit?: boolean };

/** Gives the JavaScript of a module, or leaves that to `next`. */
export type LoadHook = (
  url: string,
  context: object,
  next: (url: string, context?: object) => object,
) => object;

/** What Node's `registerHooks` takes. */
type Hook = { resolve: ResolveHook } | { load: LoadHook };

const SCRIPT_DATA = "data:text/javascript,";

const loader: Untyped = Module;
/** On Node's loader, because a site may have imported a second copy of Slinkit. */
const HOOKS = Symbol.for("slinkit.hooks");

/** Adds a hook for `import`, once however often it is given. The last one added is asked first. */
export function addResolveHook(resolve: ResolveHook): void {
  addHook(resolve, { resolve });
}

/** The same, for the code of a module. */
export function addLoadHook(load: LoadHook): void {
  addHook(loadData, { load: loadData });
  addHook(load, { load });
}

/** With any `load` hook, Deno can't by itself load a `data:` URL that a `resolve` hook gave. */
const loadData: LoadHook = (url, context, next) => {
  if (!url.startsWith(SCRIPT_DATA)) return next(url, context);
  const source = decodeURIComponent(url.slice(SCRIPT_DATA.length));
  return { format: "module", source, shortCircuit: true };
};

/** By a hook's function, the hook and what `registerHooks` gave for it. */
type Hooks = Map<unknown, { hook: Hook; registered: Untyped }>;

function addHook(key: unknown, hook: Hook): void {
  if (!loader.registerHooks) return;
  const hooks: Hooks = loader[HOOKS] ??= pausedForRequire();
  if (!hooks.has(key)) hooks.set(key, { hook, registered: loader.registerHooks(hook) });
}

/** While any hook is registered, Deno can't `require` an ES module that imports another. */
function pausedForRequire(): Hooks {
  const hooks: Hooks = new Map();
  const load = loader._load;
  let isPaused = false;
  loader._load = function (...args: unknown[]): unknown {
    if (isPaused) return load.apply(this, args);
    isPaused = true;
    for (const { registered } of hooks.values()) registered.deregister();
    try {
      return load.apply(this, args);
    } finally {
      isPaused = false;
      for (const it of hooks.values()) it.registered = loader.registerHooks(it.hook);
    }
  };
  return hooks;
}
