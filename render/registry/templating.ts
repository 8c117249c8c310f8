import { type Bundles, createBundles } from "../bundles/page_code.ts";
import type { Data, Loose } from "../base/data.ts";
import type { Language } from "../engines/engine.ts";
import type { MarkdownFeatures } from "../engines/markdown/library.ts";
import type { Callback } from "./registry.ts";

/** A function that templates can call. */
export interface Helper {
  /** A `tag` is written in one library's own terms. */
  kind: "filter" | "shortcode" | "paired" | "function" | "tag";
  name: string;
  call: Callback;
  /** The one language that it is for, such as `njk`. Without it, it is for all. */
  language?: string;
  /** Whether it is declared to return a promise. */
  async: boolean;
  /** Whether it hands its result to a last argument, as Nunjucks' async filters do. */
  takesCallback?: boolean;
  /** Whether a paired shortcode gets its body as source, not rendered. */
  verbatim?: boolean;
}

/** What the config declared about languages, helpers and transforms. */
export interface TemplateRegistry {
  /** The extensions that make a file a page, such as `md` and `11ty.js`. */
  templateFormats: Set<string>;
  /** The template languages, by extension. */
  languages: Map<string, Language>;
  markdownTemplateEngine: string | false;
  htmlTemplateEngine: string | false;
  /** In the order declared: a later one replaces an earlier one of its name. */
  helpers: Helper[];
  /** By language, an instance of its library to use in place of ours. */
  libraries: Map<string, Loose>;
  /** Functions to call with a language's library once it is loaded. */
  libraryAmendments: { language: string; amend: Callback; affects: (text: string) => boolean }[];
  /** By language, the settings that only its engine understands. */
  engineOptions: Record<string, Data>;
  liquidParameterParsing: "legacy" | "builtin";
  nunjucksGlobals: Map<string, unknown>;
  nunjucksPrecompiled: Map<string, Data>;
  markdownFeatures: MarkdownFeatures;
  markdownHighlighter?: Callback;
  /** Whether one compiled template may render several pages. */
  templateCache: boolean;
  /** Whether `layout` may leave out the file's extension. */
  layoutResolution: boolean;
  /** By path below the input folder, templates that are not on disk. */
  virtualTemplates: Map<string, { content: Loose; data: Data }>;
  preprocessors: Map<string, { extensions: string[]; call: Callback }>;
  transforms: Map<string, Callback>;
  linters: Map<string, Callback>;
  bundles: Bundles;
  frontMatterOptions: Data;
}

/** Eleventy's defaults for those, with no language yet. */
export function templateDefaults(): TemplateRegistry {
  return {
    templateFormats: new Set(["liquid", "md", "njk", "html", "11ty.js"]),
    languages: new Map(),
    markdownTemplateEngine: "liquid",
    htmlTemplateEngine: "liquid",
    helpers: [],
    libraries: new Map(),
    libraryAmendments: [],
    engineOptions: {},
    liquidParameterParsing: "legacy",
    nunjucksGlobals: new Map(),
    nunjucksPrecompiled: new Map(),
    markdownFeatures: {},
    templateCache: true,
    layoutResolution: true,
    virtualTemplates: new Map(),
    preprocessors: new Map(),
    transforms: new Map(),
    linters: new Map(),
    bundles: createBundles(),
    frontMatterOptions: {},
  };
}
