import type { Callback, Data, Loose } from "../base/data.ts";
import type { Hosting } from "./serving.ts";
import type { Templating } from "./templating.ts";

/** What the config declared about which files are pages, and how they are read. */
export interface SourceRules {
  /** The extensions that make a file a page, such as `md` and `11ty.js`. */
  templateFormats: Set<string>;
  /** Where the input was given as a file or a glob: the only files that may be pages. */
  inputGlob?: string;
  /** Globs, relative to the root, of files that are not pages. */
  ignores: Set<string>;
  useGitIgnore: boolean;
  /** By path below the input folder, templates that are not on disk. */
  virtualTemplates: Map<string, { content: Loose; data: Data }>;
  frontMatterOptions: Data;
  dateParsers: Callback[];
  /** Whether paths and data keys are in Unicode's composed form, whatever their sources are in. */
  composePaths: boolean;
  /** Whether the preset's slugs keep every script, and signs such as those of C++ and C#. */
  wholeSlugs?: boolean;
}

/** What finding and reading files takes. */
export type Sources = SourceRules & Templating & Hosting;

/** Eleventy's defaults for those. */
export function sourceDefaults(): SourceRules {
  return {
    templateFormats: new Set(["liquid", "md", "njk", "html", "11ty.js"]),
    ignores: new Set(["**/node_modules/**", ".git/**"]),
    useGitIgnore: true,
    virtualTemplates: new Map(),
    frontMatterOptions: {},
    dateParsers: [],
    composePaths: false,
  };
}
