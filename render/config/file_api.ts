import type { Hono } from "hono";
import type { Data } from "../data.ts";
import type { Body, Directories, Mode, Registry } from "./registry.ts";

/** The config methods for what is served beside the pages. */
export interface FileApi {
  /** The absolute path of the site's folder. */
  readonly root: string;
  /** The command that the site is loaded for. */
  readonly mode: Mode;
  /** The site's folders. They are final once the config function has returned. */
  readonly directories: Directories;
  /** Globs of files that are not pages. */
  readonly ignores: Set<string>;
  /** Serves and exports files as they are: a path, a glob, or a map from those to output paths. */
  addPassthroughCopy(files: string | Record<string, string | boolean>, options?: Data): void;
  /** Declares an output folder for `emitFile`. Its files' names must change with their content. */
  addGeneratedFolder(folder: string): void;
  /** Adds a file to the output while a page renders. `make` runs when the file is first needed. */
  emitFile(path: string, make: () => Body | Promise<Body>): void;
  /** Turns on `dynamic`, `redirectFrom` and the export's host files. The preset does. */
  setHosting(enabled: boolean): void;
  /** Lets the dev server answer to these host names, such as a tunnel's. `.a.com` has subdomains. */
  allowHosts(...hosts: string[]): void;
  /** Adds routes and middleware that run before Slinkit's own, and before any cache. */
  amendServer(amend: (app: Hono) => unknown): void;
}

/** The file methods over a registry. */
export function fileApi(registry: Registry): FileApi {
  return {
    root: registry.root,
    mode: registry.mode,
    directories: registry.dirs,
    ignores: registry.ignores,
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
    setHosting: (enabled) => void (registry.hosting = enabled),
    allowHosts: (...hosts) => void registry.allowedHosts.push(...hosts),
    amendServer: (amend) => void registry.serverAmendments.push(amend),
  };
}
