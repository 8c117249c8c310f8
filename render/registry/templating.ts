import type { Body, Callback, Data, Loose } from "../base/data.ts";
import type { Behavior } from "./behavior.ts";
import type { Helpers } from "./helpers.ts";
import type { MarkdownFeatures } from "./markdown_features.ts";
import type { Output } from "./output.ts";
import type { Reading } from "./reading.ts";
import type { Run } from "./run.ts";

/** Text to compile, and where it came from. */
export interface Source {
  text: string;
  /** The absolute path of the file that holds the text. */
  file: string;
  /** The same file as templates see it: `./src/about.md`. */
  inputPath: string;
  /** How many lines of the file stand above the text, such as those of its front matter. */
  lineOffset: number;
  /** The language that it is written in first, where a site's own Markdown decides on that. */
  writtenIn?: string | Language;
  /** Whether Markdown is to come out without a paragraph around it. */
  inline?: boolean;
  /** What a JavaScript template that is not on disk would have exported. */
  exports?: Loose;
}

/** A compiled template. It gives undefined where the page is to have no output. */
export type Render = (data: Data) => Body | undefined | Promise<Body | undefined>;

/** A language's library, set up for one site. It throws a `SiteError` for a template's fault. */
export interface Engine {
  compile(source: Source): Render | Promise<Render>;
  /** Drops the includes that it has read. */
  reset?(): void;
}

/** What is known of a template language before its library is loaded. */
export interface Language {
  load(site: Templating, compiler: Compiler): Promise<Engine>;
  /** Whether text would come out unchanged, so that the library need not be loaded for it. */
  isPlain?(text: string, site: Templating): boolean;
  /** Whether `{{ name }}` is sure to print a variable, whatever the config has done. */
  printsVariables?(site: Templating): boolean;
  /** Hears of text that will probably be compiled, and may start on it. */
  expect?(source: Source): void;
  /** May take over how another language, which text goes through first, is given that text. */
  compileBefore?(
    source: Source,
    compile: (source: Source) => Promise<Render>,
  ): Promise<Render> | undefined;
  /** How to render a string in a page's data. Default: as a template in this language. */
  inline?(text: string): { text: string; language: string };
  /** Takes over permalinks. It is given undefined for a page that names none. */
  permalink?(permalink: unknown, page: { source: Source; data: Data }): Promise<unknown>;
  /** Whether text that `permalink` gives is still a template. */
  compilesPermalink?: boolean;
  /** Data that a file holds other than as front matter. */
  dataOf?(source: Source, site: Templating): Promise<Data | undefined>;
  /**
   * How it keeps a visitor's text from becoming markup: it follows each value to where it is printed,
   * or it escapes all that it prints. Default: in no way, and so it is given that text masked.
   */
  untrusted?: "follows" | "escapes";
  /** Whether its files are read as text, with front matter. Default: true. */
  readsText?: boolean;
  /** Whether its pages get layouts. Default: true. */
  usesLayouts?: boolean;
  /** Whether a compiled template may render several pages. Default: true. */
  reusable?: boolean;
  /** The extension of the output where a page names no permalink. Default: `html`. */
  outputExtension?: string;
  /** The language that this extension is another name for. */
  aliasOf?: string;
  /** Whether it comes from `addExtension`. */
  custom?: boolean;
}

/** Compiles text in any of a site's languages. */
export interface Compiler {
  /** Compiles text that goes through these languages in turn, such as `liquid` and then `md`. */
  compile(source: Source, syntax: readonly (string | Language)[]): Promise<Render>;
}

/** What the config declared about template languages. */
export interface Languages extends Helpers {
  /** The template languages, by extension. */
  languages: Map<string, Language>;
  markdownTemplateEngine: string | false;
  htmlTemplateEngine: string | false;
  /** By language, an instance of its library to use in place of ours. */
  libraries: Map<string, Loose>;
  /** Functions to call with a language's library once it is loaded. */
  libraryAmendments: { language: string; amend: Callback; affects: (text: string) => boolean }[];
  /** By language, the settings that only its engine understands. */
  engineOptions: Record<string, Data>;
  liquidParameterParsing: "legacy" | "builtin";
  nunjucksGlobals: Map<string, unknown>;
  nunjucksPrecompiled: Map<string, Data>;
  /** The members of further loaders, which are asked for an include that is not on disk. */
  nunjucksLoaders: Data[];
  markdownFeatures: MarkdownFeatures;
  markdownHighlighter?: Callback;
  /** Whether one compiled template may render several pages. */
  templateCache: boolean;
}

/** What an engine is given of a site. */
export type Templating = Languages & Behavior & Run & Reading & Output;

/** Eleventy's defaults for those, with no language yet. */
export function languageDefaults(): Languages {
  return {
    helpers: [],
    languages: new Map(),
    markdownTemplateEngine: "liquid",
    htmlTemplateEngine: "liquid",
    libraries: new Map(),
    libraryAmendments: [],
    engineOptions: {},
    liquidParameterParsing: "legacy",
    nunjucksGlobals: new Map(),
    nunjucksPrecompiled: new Map(),
    nunjucksLoaders: [],
    markdownFeatures: {},
    templateCache: true,
  };
}

/** The extension that picks a file's language, if it has one. */
export function formatOf({ languages }: Languages, path: string): string | undefined {
  for (let dot = path.lastIndexOf("/"); (dot = path.indexOf(".", dot + 1)) >= 0;) {
    const extension = path.slice(dot + 1).toLowerCase();
    if (languages.has(extension)) return extension;
  }
  return undefined;
}
