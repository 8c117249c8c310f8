import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { addResolveHook, removeResolveHook, type ResolveHook } from "../imports/hooks.ts";
import { watchFiles } from "./files.ts";
import type { RuntimeListener } from "./listener.ts";
import { createPatches } from "./patches.ts";

/** The absolute paths of the files that were used while a site was built. */
export interface Trace {
  imported: Set<string>;
  read: Set<string>;
}

/**
 * Starts to record the modules and files that this process uses, and returns a function that stops.
 * That finds what reading the code can't, such as filters that a config imports from a folder.
 */
export function traceSite(): () => Trace {
  const [imported, read] = [new Set<string>(), new Set<string>()];
  const patches = createPatches();
  const listener = {
    isListening: () => true,
    read: (kind, path) => void (kind === "file" && read.add(path)),
    wrote() {},
  } satisfies Partial<RuntimeListener>;
  watchFiles(patches, { listener: listener as unknown as RuntimeListener, isOurs: () => true });
  const noteImport: ResolveHook = (specifier, context, next) => {
    const found = next(specifier, context);
    if (found.url?.startsWith("file:")) imported.add(fileURLToPath(found.url));
    return found;
  };
  addResolveHook(noteImport);
  patches.onDispose(() => removeResolveHook(noteImport));
  return () => {
    patches[Symbol.dispose]();
    // Resolve hooks don't see `require`.
    const required = Object.keys(createRequire(import.meta.url).cache);
    return { imported: new Set([...imported, ...required]), read };
  };
}
