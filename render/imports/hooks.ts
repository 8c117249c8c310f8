/**
 * Registers module hooks (`module.registerHooks`). They apply to a whole thread. Deno 2.5 has none.
 */

import Module from "node:module";
import type { Untyped } from "../base/untyped.ts";

/** Resolves a specifier to a URL, or delegates to `next`. */
export type ResolveHook = (
  specifier: string,
  context: { parentURL?: string; conditions?: string[]; importAttributes?: { type?: string } },
  next: (specifier: string, context?: object) => { url: string | null },
) => { url: string | null; shortCircuit?: boolean };

/** Returns a module's source, or delegates to `next`. */
export type LoadHook = (
  url: string,
  context: object,
  next: (url: string, context?: object) => object,
) => object;

/** The argument of `registerHooks`. */
type Hook = { resolve: ResolveHook } | { load: LoadHook };

const SCRIPT_DATA = "data:text/javascript,";

const loader: Untyped = Module;
/** The key of the hook list on `Module`, where a second copy of Slinkit finds the same list. */
const HOOKS = Symbol.for("slinkit.hooks");

/** Whether this runtime has module hooks. */
export const HAS_HOOKS: boolean = Boolean(loader.registerHooks);

/** Registers a resolve hook, unless it is already registered. The newest hook runs first. */
export function addResolveHook(resolve: ResolveHook): void {
  addHook(resolve, { resolve });
}

/** Deregisters a hook. Each hook adds to the call stack of every import, so none may pile up. */
export function removeResolveHook(resolve: ResolveHook): void {
  const hooks: Hooks | undefined = loader[HOOKS];
  hooks?.get(resolve)?.registered.deregister();
  hooks?.delete(resolve);
}

/** Registers a load hook, unless it is already registered. The newest hook runs first. */
export function addLoadHook(load: LoadHook): void {
  addHook(loadData, { load: loadData });
  addHook(load, { load });
}

/** Loads the `data:` URLs that resolve hooks return. Deno can't do so once any load hook exists. */
const loadData: LoadHook = (url, context, next) => {
  if (!url.startsWith(SCRIPT_DATA)) return next(url, context);
  const source = decodeURIComponent(url.slice(SCRIPT_DATA.length));
  return { format: "module", source, shortCircuit: true };
};

/**
 * The registered hooks, keyed by function, each with the handle that `module.registerHooks`
 * returned.
 */
type Hooks = Map<unknown, { hook: Hook; registered: Untyped }>;

function addHook(key: unknown, hook: Hook): void {
  if (!loader.registerHooks) return;
  const hooks: Hooks = loader[HOOKS] ??= pausedForRequire();
  if (!hooks.has(key)) hooks.set(key, { hook, registered: loader.registerHooks(hook) });
}

/**
 * Returns a new hook list, and patches `require` to deregister its hooks while it runs. With any
 * hook registered, Deno can't `require` an ES module that imports another.
 */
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
