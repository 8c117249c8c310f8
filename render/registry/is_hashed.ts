import { isBundleFile } from "../bundles/bundle_files.ts";
import type { Registry } from "./registry.ts";

/** Whether an output path is that of a generated file whose name changes with its content. */
export function isHashed(registry: Registry, path: string): boolean {
  return isBundleFile(registry, path) ||
    [...registry.generatedFolders].some((folder) => path.startsWith(folder));
}
