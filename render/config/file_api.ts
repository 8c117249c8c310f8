import { posix } from "node:path";
import type { Body, Data } from "../base/data.ts";
import { SiteError, toSiteError } from "../base/site_error.ts";
import type { Derive } from "../registry/output.ts";
import type { RelativeLinks, Routing } from "../registry/route_rules.ts";
import type { HtmlTransformer } from "./html_transformer.ts";
import { copyLinkedFiles } from "./linked_copies.ts";

/** How to copy. */
export interface CopyOptions {
  /** The files to take, by their path in the copied folder. A glob may start with `!`. */
  filter?: string | RegExp | ((path: string) => boolean) | (string | RegExp)[];
  /** Gives a file another path in the copied folder. */
  rename?: (path: string) => string;
  /** Gives a Node stream to pipe a file through, or null to copy it as it is. */
  transform?: (source: string, target: string, stats: Data) => unknown;
  /** Whether to take files whose name starts with a dot. Default: true. */
  dot?: boolean;
  /** Whether to take `.DS_Store`, editors' backups and the like. Default: false. */
  junk?: boolean;
  /** With `html-relative`, takes only the files that pages refer to, and puts them beside those. */
  mode?: "html-relative";
  /** For `html-relative`: more folders to look in. */
  paths?: string[];
  /** For `html-relative`: whether a missing file is an error. Default: true. */
  failOnError?: boolean;
  /** For `html-relative`: its `dot`, `junk` and `transform`. */
  copyOptions?: CopyOptions;
}

/** The config methods for which files are pages, and for what is served beside them. */
export interface FileApi<Config> {
  /** Globs of files that are not pages. */
  ignores: Set<string>;
  /** Sets whether the files that `.gitignore` names are left out of the pages. Default: true. */
  setUseGitIgnore(enabled: boolean): void;
  /** Serves and exports files as they are: a path, a glob, or a map from those to output paths. */
  addPassthroughCopy(
    files: string | string[] | Record<string, string | boolean>,
    options?: CopyOptions,
  ): Config;
  /** Reads relative links from each page's file, and publishes what they name. The preset does. */
  setRelativeLinks(options: boolean | RelativeLinks): void;
  /** Declares an output folder for `emitFile`. Its files' names must change with their content. */
  addGeneratedFolder(folder: string): void;
  /** Adds a file to the output while a page renders. `make` runs when the file is first needed. */
  emitFile(path: string, make: () => Body | Promise<Body>): void;
  /** Declares an output folder whose files are made from all public pages, as a search index is. */
  addDerivedFolder(folder: string, derive: Derive): void;
}

/** The file methods over a registry. */
export function fileApi<Config>(
  registry: Routing,
  { html, config }: { html: HtmlTransformer; config: () => Config },
): FileApi<Config> {
  function addCopies(files: Record<string, string | boolean>, options: CopyOptions): void {
    for (const [from, target] of Object.entries(files)) {
      const to = typeof target === "string" && target !== "" ? target : undefined;
      const earlier = registry.copies.findIndex((copy) => copy.from === from);
      registry.copies[earlier < 0 ? registry.copies.length : earlier] = { from, to, options };
    }
  }

  return {
    get ignores() {
      return registry.ignores;
    },
    set ignores(globs) {
      registry.ignores = new Set(globs);
    },
    setUseGitIgnore: (enabled) => void (registry.useGitIgnore = Boolean(enabled)),
    addPassthroughCopy(files, given) {
      const options = given && typeof given === "object" ? given : {};
      if (options.mode) copyLinkedFiles({ registry, html }, linkedGlobs(files, options), options);
      else if (typeof files === "string") addCopies({ [files]: true }, options);
      else if (!Array.isArray(files)) addCopies(files, options);
      else {
        const hint = "Call it once for each path.";
        const fault = new SiteError("addPassthroughCopy copies nothing for a list.", { hint });
        registry.warn(registry.configFile ? toSiteError(fault, registry.configFile) : fault);
      }
      return config();
    },
    setRelativeLinks(options) {
      registry.relativeLinks = options === true ? {} : options || undefined;
    },
    addGeneratedFolder(folder) {
      registry.generatedFolders.add(posix.join("/", folder, "/").slice(1));
    },
    addDerivedFolder(folder, derive) {
      registry.derivedFolders.set(posix.join("/", folder, "/").slice(1), derive);
    },
    emitFile(path, make) {
      const key = posix.join("/", path).slice(1);
      if (!registry.generated.has(key)) registry.generated.set(key, make);
    },
  };
}

function linkedGlobs(files: unknown, { mode }: CopyOptions): string[] {
  if (mode !== "html-relative") {
    throw new SiteError(`addPassthroughCopy has no mode "${mode}".`, {
      hint: 'Use "html-relative", or leave the mode out.',
    });
  }
  const globs = [files].flat();
  if (globs.every((glob) => typeof glob === "string")) return globs;
  throw new SiteError('The mode "html-relative" takes a glob or a list of globs, and no targets.');
}
