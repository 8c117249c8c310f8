import type yaml from "js-yaml";
import type { Data } from "../base/data.ts";

/** Returns the order in which to build templates' pages and (given by name) collections. */
export type IndexOrder = <T extends { data: Data }>(
  sources: T[],
  declared: ReadonlySet<string>,
  onEarlyRead?: (source: T) => void,
) => (T | string)[];

/** A page as `readOrder` sees it. `sources` are its global, layout and local data files. */
export interface ReadPage {
  template: { file: string; inputPath: string; format?: string; virtual?: unknown };
  data: Data;
  sources: readonly (readonly { file: string }[])[];
}

/** The function of the `@sindresorhus/slugify` package, whose releases give different slugs. */
export type SlugLibrary = (text: string, options: Data) => string;

/** A release of js-yaml 4. Releases differ on numbers and on the spaces in folded text. */
export type YamlLibrary = typeof yaml;

/**
 * Compatibility flags, which make a site's output match the tool that it was written for. No config
 * method sets them. render/eleventy/versions/ has the values for each version of Eleventy, and adds
 * the library releases that the site has installed.
 */
export interface Behavior {
  /** Whether `tags: a,b` is two tags. */
  splitsTagsAtCommas: boolean;
  /** Whether any true value of `eleventyExcludeFromCollections`, even a list, means `true`. */
  excludesFromAll: boolean;
  /** Replaces the default order of building pages and collections, in routes/index_order.ts. */
  indexOrder?: IndexOrder;
  /** Returns the order in which pages join collections. Default: by folder depth, and then by name. */
  readOrder?: <T extends ReadPage>(pages: T[]) => T[];
  /** A second name for `content` in a layout. */
  contentAlias?: string;
  /** Whether a layout's `content` is the page's data of that name, if it has any. */
  dataOutranksContent: boolean;
  /**
   * Whether reading a collection item's `content` throws until that page has been rendered.
   * Otherwise it gives an empty string, which a site's code might cache.
   */
  unreadyContentThrows: boolean;
  /** Whether an export renders every page's content in order, for site code that keeps state. */
  rendersContentInOrder: boolean;
  /** Whether an export goes on with later pages while a transform waits, as for resized images. */
  overlapsTransforms: boolean;
  /**
   * Whether a page with `templateEngineOverride: njk,md` still has its permalink and computed data
   * rendered in the `markdownTemplateEngine`.
   */
  valuesIgnoreOverride: boolean;
  /**
   * The default of `compileOptions.permalink` in `addExtension`. `raw` leaves a permalink as it is.
   */
  customPermalinks: true | "raw";
  /** Whether the string that a `compileOptions.permalink` function returns is compiled too. */
  compilesMadePermalinks: boolean;
  /** Whether the PostHTML pass runs after the site's transforms instead of before them. */
  htmlPassIsLast: boolean;
  /** Whether `config.pathPrefix` is as the site wrote it, with no slash added. */
  showsPrefixAsWritten: boolean;
  /** Whether a paginated template's pages after the first are linked to their translations too. */
  translatesLaterPages: boolean;
  /**
   * Whether copies' output folders exist before pages render, so that site code can write there.
   */
  makesCopyFolders: boolean;
  /** Whether a command, before it exits, waits for work that the site's code didn't await. */
  awaitsLateWork: boolean;
  /** Whether a copied file replaces a page with the same output path, with a warning. */
  copiesOutrankPages: boolean;
  /** Whether a permalink that leaves the output folder is a warning, and not an error. */
  skipsPagesOutside: boolean;
  /** Whether `page.outputPath` starts with `./`. */
  dotsOutputPaths: boolean;
  /** Whether `page.filePathStem` and `page.fileSlug` keep a top folder with a one-letter name. */
  seesLetterFolders: boolean;
  /** Whether the default URL of `A.MD` keeps that extension, because it isn't in lower case. */
  keepsCapitalExtensions: boolean;
  /** Whether the format that was added first wins when global data files share a name. */
  firstDataFormatWins: boolean;
  /** Whether a data file's parser gets its text without the white space at either end. */
  trimsDataFiles: boolean;
  /** Whether `_data/g.js` replaces what the files in `_data/g/` gave, instead of merging with it. */
  dataFilesReplaceFolders: boolean;
  /** Whether the copy `{ "a.txt": "u/" }` writes a file named `u`, unless that folder exists. */
  copiesFileAsFolderName: boolean;
  /** Whether `getFilteredByGlob` takes absolute globs. */
  takesAbsoluteGlobs: boolean;
  /** Parses YAML front matter. If it throws, Slinkit's own parser supplies the error message. */
  yamlParser?: (text: string) => unknown;
  /** Loads the release of js-yaml that the site has installed, for front matter. */
  loadYamlLibrary?: () => YamlLibrary;
  /** The site's own release of LiquidJS, used for filters whose results differ between releases. */
  installedLiquid?: { version: string; load(): typeof import("liquidjs") };
  /** The URL of the single-file build of the markdown-it release that the site has installed. */
  markdownScript?: string;
  /** Loads the release of `@sindresorhus/slugify` that the site would use for heading ids. */
  loadSlugLibrary?: () => Promise<SlugLibrary>;
  /** Maps each alternative name of a data key to the name that Slinkit reads. */
  dataAliases?: Record<string, string>;
  /** Default options for Liquid, which the site's own options override. */
  liquidDefaults?: Data;
  /** The data keys that a Liquid `{% render %}` partial sees without being given them. */
  liquidGlobals?: string[];
  /** Whether `about.css` is the stylesheet of `about.md`, or is left to the site's own tools. */
  linksPlainStylesheets: boolean;
  /** Whether a PostCSS config applies to the stylesheets of pages, layouts and scripts. */
  usesPostcssConfig: boolean;
  /** Whether a file gets a warning if it looks like a page, stylesheet or script but isn't one. */
  warnsOfUnrecognisedFiles: boolean;
}

/** The flags of a site that was written for Slinkit. */
export const OWN_BEHAVIOR: Readonly<Behavior> = {
  splitsTagsAtCommas: true,
  excludesFromAll: false,
  dataOutranksContent: false,
  unreadyContentThrows: false,
  rendersContentInOrder: false,
  overlapsTransforms: false,
  valuesIgnoreOverride: false,
  customPermalinks: "raw",
  compilesMadePermalinks: false,
  htmlPassIsLast: false,
  showsPrefixAsWritten: false,
  translatesLaterPages: true,
  makesCopyFolders: false,
  awaitsLateWork: false,
  copiesOutrankPages: false,
  skipsPagesOutside: false,
  dotsOutputPaths: true,
  seesLetterFolders: true,
  keepsCapitalExtensions: false,
  firstDataFormatWins: false,
  trimsDataFiles: false,
  dataFilesReplaceFolders: false,
  copiesFileAsFolderName: false,
  takesAbsoluteGlobs: false,
  linksPlainStylesheets: true,
  usesPostcssConfig: true,
  warnsOfUnrecognisedFiles: true,
};
