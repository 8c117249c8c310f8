import Module from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import type { Untyped } from "../base/untyped.ts";
import { addResolveHook, removeResolveHook, type ResolveHook } from "../imports/hooks.ts";
import type { Patches } from "./patches.ts";
import type { RuntimeListener } from "./listener.ts";

/** Matches the built-in modules that have patched functions. */
const WRAPPED = /^node:(fs|fs\/promises|child_process|crypto|https?)$/;

/** Whether the runtime has the module hooks that tracing imports needs. Deno 2.5 doesn't. */
export const CAN_TRACE_IMPORTS: boolean = "registerHooks" in Module;

/**
 * Reports every import to `listener`, and makes named imports of built-ins get the patched
 * functions.
 */
export function watchModules(patches: Patches, listener: RuntimeListener): void {
  const loader: Untyped = Module;
  let isOn = true;
  patches.onDispose(() => void (isOn = false));
  const reporting = (resolve: ResolveHook): ResolveHook => (specifier, context, next) => {
    const found = resolve(specifier, context, next);
    if (!isOn || !found.url) return found;
    const { url } = found;
    if (url.startsWith("file:")) patches.bypass(() => listener.imported(fileURLToPath(url)));
    const isWrapped = WRAPPED.test(found.url) && !context.conditions?.includes("require");
    return isWrapped ? { url: facadeOf(found.url), shortCircuit: true } : found;
  };
  // Wrap every resolve hook, because a later hook runs first and may not call earlier ones.
  patches.around(loader, ["registerHooks"], (call, args) => {
    if (args[0]?.resolve) args[0] = { ...args[0], resolve: reporting(args[0].resolve) };
    return call();
  });
  const passOn: ResolveHook = (specifier, context, next) => next(specifier, context);
  addResolveHook(passOn);
  patches.onDispose(() => removeResolveHook(passOn));

  // Hooks are paused during `require`, so the imports of a required ES module can't be traced.
  patches.around(loader, ["_load"], (call, [request, parent]) => {
    const exports = call();
    if (isOn && types.isModuleNamespaceObject(exports) && /^[./]|^\w:/.test(request)) {
      listener.requiredModule(loader._resolveFilename(request, parent));
    }
    return exports;
  });
  patches.around(loader.prototype, ["load"], (call, [file]) => {
    patches.bypass(() => listener.imported(file));
    return call();
  });
}

/**
 * Returns the URL of a module that re-exports a patched built-in. Deno binds a built-in's named
 * exports once, so `import { readFile }` would otherwise get the unpatched function.
 */
function facadeOf(name: string): string {
  const names = Object.keys(process.getBuiltinModule(name)!).filter((it) => it !== "default");
  const code = `const all = process.getBuiltinModule("${name}");` +
    `export default all; export const { ${names} } = all;`;
  return `data:text/javascript,${encodeURIComponent(code)}`;
}
