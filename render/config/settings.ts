import { posix } from "node:path";
import type { Directories, Registry } from "./registry.ts";
import { toList } from "./template_api.ts";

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

/** Lays settings over each other, later ones winning. */
export function combineSettings(...layers: (Settings | undefined)[]): Settings {
  const defined = <T extends object>(values?: T): T =>
    Object.fromEntries(Object.entries(values ?? {}).filter(([, v]) => v !== undefined)) as T;
  return layers.reduce<Settings>(
    (all, layer) => ({ ...all, ...defined(layer), dir: { ...all.dir, ...defined(layer?.dir) } }),
    {},
  );
}

/** Writes settings into the registry. */
export function applySettings(registry: Registry, settings: Settings): void {
  const { input = ".", output = "_site", data = "_data", includes = "_includes", layouts } =
    settings.dir ?? {};
  Object.assign(registry.dirs, {
    input: folder(input),
    output: folder(output),
    data: folder(input, data),
    includes: folder(input, includes),
    layouts: layouts === undefined ? undefined : folder(input, layouts),
  });
  registry.pathPrefix = posix.join("/", settings.pathPrefix ?? "", "/");
  if (settings.templateFormats) {
    registry.templateFormats = new Set(toList(settings.templateFormats));
  }
  registry.markdownTemplateEngine = settings.markdownTemplateEngine ?? "liquid";
  registry.htmlTemplateEngine = settings.htmlTemplateEngine ?? "liquid";
}

function folder(...parts: string[]): string {
  const path = posix.join(...parts.map((part) => part.replaceAll("\\", "/") || "."), "/");
  return /^(\.{0,2}\/|[a-z]:)/i.test(path) ? path : `./${path}`;
}
