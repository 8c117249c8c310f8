/** Deno's module hooks. They are shared by a whole thread, and Deno 2.5 has none. */

import Module from "node:module";
import type { Untyped } from "../base/untyped.ts";

/** Gives the URL of what a specifier means, or leaves that to `next`. */
export type ResolveHook = (
  specifier: string,
  context: { parentURL?: string; conditions?: string[]; importAttributes?: { type?: string } },
  next: (specifier: string, context?: object) => { url: string | null },
) => { url: string | null; shortCircuit?: boolean };

const loader: Untyped = Module;
/** On Node's loader, because a site may have imported a second copy of Slinkit. */
const HOOKS = Symbol.for("slinkit.hooks");

/** Adds a hook for `import`, once however often it is given. The last one added is asked first. */
export function addResolveHook(resolve: ResolveHook): void {
  if (!loader.registerHooks) return;
  const hooks: Map<ResolveHook, Untyped> = loader[HOOKS] ??= pausedForRequire();
  if (!hooks.has(resolve)) hooks.set(resolve, loader.registerHooks({ resolve }));
}

/** While any hook is registered, Deno can't `require` an ES module that imports another. */
function pausedForRequire(): Map<ResolveHook, Untyped> {
  const hooks = new Map<ResolveHook, Untyped>();
  const load = loader._load;
  let isPaused = false;
  loader._load = function (...args: unknown[]): unknown {
    if (isPaused) return load.apply(this, args);
    isPaused = true;
    for (const hook of hooks.values()) hook.deregister();
    try {
      return load.apply(this, args);
    } finally {
      isPaused = false;
      for (const resolve of hooks.keys()) hooks.set(resolve, loader.registerHooks({ resolve }));
    }
  };
  return hooks;
}
