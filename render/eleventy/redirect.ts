import Module from "node:module";
import type { Untyped } from "../base/untyped.ts";
import * as eleventy from "./mod.ts";
import { PACKAGES } from "./version.ts";

const DONE = Symbol.for("slinkit.redirect");

// For running.js.
(globalThis as Untyped)[Symbol.for("slinkit.eleventy")] ??= eleventy;

/** Makes Eleventy's packages resolve to our own module, for `import` and `require`, from any file. */
export async function redirectEleventy(): Promise<void> {
  const loader: Untyped = Module;
  if (loader[DONE]) return;
  loader[DONE] = true;

  const url = new URL("./running.js", import.meta.url).href;
  // Deno 2.5 has no hooks. There the import map does this, though not inside packages.
  const hookImports = (): { deregister(): void } | undefined =>
    loader.registerHooks?.({
      resolve: (specifier: string, context: unknown, next: Untyped) =>
        PACKAGES.includes(specifier) ? { url, shortCircuit: true } : next(specifier, context),
    });
  let hook = hookImports();

  const load = loader._load;
  loader._load = function (request: string, ...rest: unknown[]): unknown {
    if (PACKAGES.includes(request)) return eleventy;
    if (!hook) return load.call(this, request, ...rest);
    // While any hook is registered, Deno can't `require` an ES module that imports another.
    hook.deregister();
    hook = undefined;
    try {
      return load.call(this, request, ...rest);
    } finally {
      hook = hookImports();
    }
  };
  // Once a site adds a `load` hook, Deno refuses a redirect to a module that it has not read yet.
  await import(url);
}
