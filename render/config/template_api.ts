import { resolve } from "node:path";
import type { Data, Loose } from "../data.ts";
import type { Engines } from "../engines/engines.ts";
import type { Callback, Registry } from "./registry.ts";

/** The config methods for template languages, layouts and output. */
export interface TemplateApi {
  /** Makes files with these extensions pages, beside the ones that already are. */
  addTemplateFormats(formats: string | string[]): void;
  /** Uses this instance of a language's library in place of the built-in one. */
  setLibrary(language: string, library: Loose): void;
  /** Calls a function with a language's library once it is loaded. */
  amendLibrary(language: string, amend: Callback): void;
  /** Adds a page or layout that is not on disk, at a path below the input folder. */
  addTemplate(path: string, content: Loose, data?: Data): void;
  /** Changes a page's source before it renders, or drops the page by returning false. */
  addPreprocessor(name: string, extensions: string | string[], preprocess: Callback): void;
  /** Changes every page's output, after its layouts. */
  addTransform(name: string, transform: Callback): void;
  /** Lets `layout: alias` stand for another layout. */
  addLayoutAlias(alias: string, layout: string): void;
  /** Names the layout that, if it exists, wraps HTML pages and layouts that name none. */
  setRootLayout(layout: string | false): void;
  /** Renders text in the given languages, such as `njk,md`. */
  renderText(text: string, syntax: string, data?: Data): Promise<string>;
}

/** Reads a list that may be given as one string with commas. */
export function toList(value: string | readonly string[]): string[] {
  const items = typeof value === "string" ? value.split(",") : value;
  return items.map((item) => item.trim()).filter(Boolean);
}

/** The template methods over a registry. */
export function templateApi(registry: Registry, engines: Engines): TemplateApi {
  return {
    addTemplateFormats(formats) {
      for (const format of toList(formats)) registry.templateFormats.add(format);
    },
    setLibrary: (language, library) => void registry.libraries.set(language.toLowerCase(), library),
    amendLibrary(language, amend) {
      registry.libraryAmendments.push({ language: language.toLowerCase(), amend });
    },
    addTemplate(path, content, data = {}) {
      registry.virtualTemplates.set(path.replace(/^\.\//, ""), { content, data });
    },
    addPreprocessor(name, extensions, call) {
      registry.preprocessors.set(name, { extensions: toList(extensions), call });
    },
    addTransform: (name, transform) => void registry.transforms.set(name, transform),
    addLayoutAlias: (alias, layout) => void registry.layoutAliases.set(alias, layout),
    setRootLayout: (layout) => void (registry.rootLayout = layout || undefined),
    async renderText(text, syntax, data = {}) {
      const inputPath = data.page?.inputPath ?? "./";
      const source = { text, inputPath, file: resolve(registry.root, inputPath), lineOffset: 0 };
      return String(await (await engines.compile(source, toList(syntax)))(data));
    },
  };
}
