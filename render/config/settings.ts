import { isAbsolute, posix, relative, resolve } from "node:path";
import { statOf } from "../base/disk.ts";
import { globBase, isGlob } from "../base/globs.ts";
import { SiteError } from "../base/site_error.ts";
import type { Directories } from "../registry/folders.ts";
import type { Registry } from "../registry/registry.ts";
import { toList } from "./to_list.ts";

/** What a config function may return, or its file may export as `config`. */
export interface Settings {
  /** `input` and `output` are relative to the site's folder, and the others to `input`. */
  dir?: Partial<Directories>;
  /** The URL path that the site lives under. Default: `/`. */
  pathPrefix?: string;
  /** The extensions that make a file a page. */
  templateFormats?: string | string[];
  /** The language that Markdown is written in first. Default: `liquid`. */
  markdownTemplateEngine?: string | false;
  /** The language that HTML is written in. Default: `liquid`. */
  htmlTemplateEngine?: string | false;
}

/** Eleventy's defaults. */
export const DEFAULT_SETTINGS: Settings = {
  dir: { input: ".", includes: "_includes", data: "_data", output: "_site" },
  markdownTemplateEngine: "liquid",
  htmlTemplateEngine: "liquid",
};

/** Lays settings over each other, later ones winning. */
export function combineSettings(...layers: (Settings | undefined)[]): Settings {
  const defined = <T extends object>(values?: T): T =>
    Object.fromEntries(Object.entries(values ?? {}).filter(([, v]) => v !== undefined)) as T;
  return layers.reduce<Settings>(
    (all, layer) => ({ ...all, ...defined(layer), dir: { ...all.dir, ...defined(layer?.dir) } }),
    {},
  );
}

/** Writes settings, which have been laid over the defaults, into the registry. */
export function applySettings(registry: Registry, settings: Settings): void {
  const { root } = registry;
  const { input: given, output, data, includes, layouts } = settings.dir as Directories;
  const { input, inputGlob } = splitInput(root, fromRoot(root, given));
  registry.inputGlob = inputGlob;
  registry.given = settings;
  Object.assign(registry.dirs, {
    input: folder(input),
    output: folder(output),
    data: folder(input, data),
    includes: folder(input, includes),
    layouts: layouts === undefined ? undefined : folder(input, layouts),
  });
  registry.pathPrefix = posix.join("/", settings.pathPrefix || "", "/");
  registry.markdownTemplateEngine = settings.markdownTemplateEngine || false;
  registry.htmlTemplateEngine = settings.htmlTemplateEngine || false;
}

/** Eleventy takes any of its internal options as a setting. None is documented; these have effect. */
export function refuseUnsupported(settings: Settings): void {
  const found = Object.entries({
    keys: "Use the usual names for `pkg`, `layout`, `permalink` and the rest.",
    dataFileSuffixes: "Call setDataFileSuffixes.",
    dataFileDirBaseNameOverride: "Call setDataFileBaseName.",
    nunjucksFilters: "Call addNunjucksFilter.",
  }).find(([name]) => Object.keys(Reflect.get(settings, name) ?? {}).length > 0);
  if (found) throw new SiteError(`Slinkit has no setting \`${found[0]}\`.`, { hint: found[1] });
}

/** Adds to the formats that make a file a page. `*` stands for every language. */
export function applyFormats(registry: Registry, given: string | string[]): void {
  const formats = registry.templateFormats;
  for (const format of toList(given)) formats.add(format);
  if (formats.delete("*")) registry.languages.keys().forEach((format) => formats.add(format));
  if (formats.has("11ty.js")) formats.add("11ty.cjs").add("11ty.mjs");
}

/** The input may be one file or a glob, and then the input folder is the one that holds it. */
function splitInput(root: string, path: string): { input: string; inputGlob?: string } {
  const found = statOf(resolve(root, path));
  const inputGlob = posix.normalize(path);
  if (found?.isFile) return { input: posix.dirname(path), inputGlob };
  return !found && isGlob(path) ? { input: globBase(inputGlob), inputGlob } : { input: path };
}

function fromRoot(root: string, path: string): string {
  return (isAbsolute(path) ? relative(root, path) : path).replaceAll("\\", "/");
}

function folder(...parts: string[]): string {
  const path = posix.join(...parts.map((part) => (part || ".").replaceAll("\\", "/")), "/");
  return /^(\.{0,2}\/|[a-z]:)/i.test(path) ? path : `./${path}`;
}
