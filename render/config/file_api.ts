import type { Data } from "../data.ts";
import type { Config } from "./config.ts";
import type { Body, Registry } from "./registry.ts";

/** The config methods for which files are pages, and for what is served beside them. */
export interface FileApi {
  /** Globs of files that are not pages. */
  readonly ignores: Set<string>;
  /** Sets whether the files that `.gitignore` names are left out of the pages. Default: true. */
  setUseGitIgnore(enabled: boolean): void;
  /** Serves and exports files as they are: a path, a glob, or a map from those to output paths. */
  addPassthroughCopy(
    files: string | string[] | Record<string, string | boolean>,
    options?: Data,
  ): Config;
  /** Declares an output folder for `emitFile`. Its files' names must change with their content. */
  addGeneratedFolder(folder: string): void;
  /** Adds a file to the output while a page renders. `make` runs when the file is first needed. */
  emitFile(path: string, make: () => Body | Promise<Body>): void;
}

/** The file methods over a registry. */
export function fileApi(
  registry: Registry,
): Omit<FileApi, "addPassthroughCopy"> & { addPassthroughCopy(...args: CopyArguments): void } {
  return {
    ignores: registry.ignores,
    setUseGitIgnore: (enabled) => void (registry.useGitIgnore = Boolean(enabled)),
    addPassthroughCopy(files, options = {}) {
      const targets = typeof files === "string" ? { [files]: true } : files;
      for (const [from, to] of Object.entries(targets)) {
        registry.copies.push({ from, to: typeof to === "string" ? to : undefined, options });
      }
    },
    addGeneratedFolder(folder) {
      registry.generatedFolders.add(`${folder.replace(/^\.?\/|\/$/g, "")}/`);
    },
    emitFile(path, make) {
      const key = path.replace(/^\//, "");
      if (!registry.generated.has(key)) registry.generated.set(key, make);
    },
  };
}

type CopyArguments = Parameters<FileApi["addPassthroughCopy"]>;
