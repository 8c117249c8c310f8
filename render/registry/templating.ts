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
  /**
   * The language, such as `liquid`, that runs before Markdown. It is set only if the site has
   * replaced Markdown through `addExtension`.
   */
  writtenIn?: string | Language;
  /** Whether to render Markdown without a paragraph around it. */
  inline?: boolean;
  /** The exports of a JavaScript template that `addTemplate` added, which has no file. */
  exports?: Loose;
}

/** A compiled template. It returns undefined if the page is to have no output. */
export type Render = (data: Data) => Body | undefined | Promise<Body | undefined>;

/**
 * A template library, such as LiquidJS, set up for one site. Broken templates throw `SiteError`.
 */
export interface Engine {
  compile(source: Source): Render | Promise<Render>;
  /** Clears the engine's cache of included files. */
  reset?(): void;
}

/** A template language. Everything but `load` works without loading the language's library. */
export interface Language {
  load(site: Templating, compiler: Compiler): Promise<Engine>;
  /** Whether text has none of the language's syntax, so that no library need be loaded for it. */
  isPlain?(text: string, site: Templating): boolean;
  /** Whether `{{ name }}` is sure to just print a variable, since the config changed no option. */
  printsVariables?(site: Templating): boolean;
  /** Is called with a source that will probably be compiled, so that work on it can start early. */
  expect?(source: Source): void;
  /**
   * Lets this language change how the one that runs before it compiles a source. Markdown uses it
   * to keep Liquid out of code blocks. Returns undefined to call `compile` as usual.
   */
  compileBefore?(
    source: Source,
    compile: (source: Source) => Promise<Render>,
  ): Promise<Render> | undefined;
  /**
   * Returns the text and the language with which to render a string in a page's data, such as a
   * permalink. Default: the same text, in this language.
   */
  inline?(text: string): { text: string; language: string };
  /**
   * Computes a page's permalink in place of the default. `permalink` is undefined if it has none.
   */
  permalink?(permalink: unknown, page: { source: Source; data: Data }): Promise<unknown>;
  /** Whether a string that `permalink` returns is then rendered as a template. */
  compilesPermalink?: boolean;
  /** Returns the data that a file holds outside front matter, such as a module's `data` export. */
  dataOf?(source: Source, site: Templating): Promise<Data | undefined>;
  /**
   * How the language keeps a visitor's text from becoming markup. It either `follows` each value to
   * where it is printed, or `escapes` all that it prints. If unset, templates get placeholders,
   * which are replaced with the escaped text afterwards.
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
  /**
   * Whether an incremental export can see all of the site's code that this language's templates
   * run. Only then may it reuse their output.
   */
  tracked?: boolean;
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
  /** The library instances from `setLibrary`, by language. */
  libraries: Map<string, Loose>;
  /** Functions to call with a language's library once it is loaded. */
  libraryAmendments: { language: string; amend: Callback; affects: (text: string) => boolean }[];
  /** By language, the settings that only its engine understands. */
  engineOptions: Record<string, Data>;
  liquidParameterParsing: "legacy" | "builtin";
  /** What a Nunjucks shortcode is given when its tag has no arguments. */
  nunjucksDefaultArguments: string[];
  nunjucksGlobals: Map<string, unknown>;
  nunjucksPrecompiled: Map<string, Data>;
  /** Further Nunjucks loaders, which are asked for an include that is not on disk. */
  nunjucksLoaders: Data[];
  markdownFeatures: MarkdownFeatures;
  markdownHighlighter?: Callback;
  /** Whether one compiled template may render several pages. */
  templateCache: boolean;
  /** Whether TSX, JSX and MDX get a visitor's text itself, not a placeholder for it. */
  realValues: boolean;
}

/** The part of the registry that a template engine needs. */
export type Templating = Languages & Behavior & Run & Reading & Output;

/** Returns the template settings before any config has run, with no language yet. */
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
    // Eleventy 2 and 3 pass one empty string, and sites rely on that.
    nunjucksDefaultArguments: [""],
    nunjucksGlobals: new Map(),
    nunjucksPrecompiled: new Map(),
    nunjucksLoaders: [],
    markdownFeatures: {},
    templateCache: true,
    realValues: false,
  };
}

/** Returns the extension that picks a file's language, or undefined if no language matches. */
export function formatOf({ languages }: Languages, path: string): string | undefined {
  for (let dot = path.lastIndexOf("/"); (dot = path.indexOf(".", dot + 1)) >= 0;) {
    const extension = path.slice(dot + 1).toLowerCase();
    if (languages.has(extension)) return extension;
  }
  return undefined;
}
