import { existsSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { Registry } from "../config/registry.ts";
import type { Data } from "../data.ts";
import type { Source } from "../engines/engine.ts";
import { remember } from "../memo.ts";
import type { Fault } from "../site_error.ts";
import { lineOfKey, splitFrontMatter } from "./front_matter.ts";
import { readText } from "./text_file.ts";

/** The names of a page's or layout's source file. */
export interface TemplatePaths {
  /** The absolute path. */
  file: string;
  /** The path as templates see it: `./src/blog/first.md`. */
  inputPath: string;
  /** The path below the input folder without the extension, `blog/first`: its `data-page` value. */
  id: string;
  /** The extension that picks the language: `md`, `11ty.js`. */
  format: string;
}

/** A page's or layout's source, read but not compiled. */
export interface Template extends TemplatePaths, Source {
  /** Its own data: the front matter. */
  data: Data;
  /** Whether it comes from the config and not from disk. */
  virtual: boolean;
}

/** Reads a site's pages and layouts, each once. Paths are relative to the input folder. */
export interface Templates {
  read(path: string): Promise<Template>;
  /** Drops what was read from a file, given by its absolute path. */
  forget(file: string): void;
}

/** The extension that picks a file's language, if it has one. */
export function formatOf(registry: Registry, path: string): string | undefined {
  const parts = path.slice(path.lastIndexOf("/") + 1).toLowerCase().split(".");
  for (let start = 1; start < parts.length; start++) {
    const extension = parts.slice(start).join(".");
    if (registry.languages.has(extension)) return extension;
  }
  return undefined;
}

/** The names of the template at a path below the input folder. */
export function pathsOf(registry: Registry, path: string): TemplatePaths {
  const format = formatOf(registry, path) ?? posix.extname(path).slice(1);
  return {
    file: resolve(registry.root, registry.dirs.input, path),
    inputPath: registry.dirs.input + path,
    id: format ? path.slice(0, -format.length - 1) : path,
    format,
  };
}

/** The place of a key in a template's front matter, or just the file if it is set elsewhere. */
export function placeOfKey({ file }: TemplatePaths, key: string): Fault {
  return { file, line: existsSync(file) ? lineOfKey(readText(file), key) : undefined };
}

/** An empty store of templates. */
export function createTemplates(registry: Registry): Templates {
  const read = new Map<string, Promise<Template>>();

  // deno-lint-ignore require-await -- a fault must reject, so that it is remembered
  async function load(path: string, paths: TemplatePaths): Promise<Template> {
    const virtual = registry.virtualTemplates.get(path);
    const parts = splitFrontMatter(virtual?.content ?? readText(paths.file), paths.file);
    const data = virtual ? { ...parts.data, ...virtual.data } : parts.data;
    return { ...paths, ...parts, data, virtual: virtual !== undefined };
  }

  return {
    read(path) {
      const paths = pathsOf(registry, path);
      return remember(read, paths.file, () => load(path, paths));
    },
    forget: (file) => void read.delete(file),
  };
}
