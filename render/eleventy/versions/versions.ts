/** Lists the settings that make Slinkit behave like each version of Eleventy. */

import { createRequire } from "node:module";
import { once } from "../../base/memo.ts";
import { pure } from "../../base/pure.ts";
import { SiteError } from "../../base/site_error.ts";
import type { Config } from "../../config/config.ts";
import { collectionsOf } from "../../data/tags.ts";
import { slugifyWith } from "../../plugins/html/slug_filter.ts";
import type { SlugLibrary } from "../../registry/behavior.ts";
import type { Registry } from "../../registry/registry.ts";
import { warnOfOldVersion } from "./unsupported.ts";
import { readOrder, readOrderOfVersion2, readOrderOfVersion3_0 } from "./read_order.ts";
import { roundOrder } from "./round_order.ts";
import { ELEVENTY_VERSION, type Release } from "./version.ts";
import { aliasEvents, DATA_ALIASES } from "./version_4.ts";

/** The behaviour of one version of Eleventy. */
export interface Version {
  /** The release number that `eleventy.version` reports and `versionCheck` tests. */
  release: string;
  /**
   * The keys of its global data, such as `eleventy`. In capitals they prefix its environment
   * variables.
   */
  names: string[];
  /** Values that are assigned to the registry before the config runs. */
  settings: Partial<Registry>;
  /** The template formats that this version enables in addition to the common ones. */
  formats: string[];
  /** Further file endings, such as `11ty.ts`, that the `11ty.js` format enables in this version. */
  scriptEndings: string[];
  /** Runs before the site's config. */
  configure?(config: Config): void | Promise<void>;
}

/** Eleventy 3.1. Native sites also report this version to the plugins that they use. */
export const ELEVENTY_3: Version = {
  release: ELEVENTY_VERSION,
  names: ["eleventy"],
  settings: {
    unreadyContentThrows: true,
    rendersContentInOrder: true,
    overlapsTransforms: true,
    valuesIgnoreOverride: true,
    dataOutranksContent: true,
    compilesMadePermalinks: true,
    showsPrefixAsWritten: true,
    makesCopyFolders: true,
    awaitsLateWork: true,
    copiesOutrankPages: true,
    skipsPagesOutside: true,
    seesLetterFolders: false,
    keepsCapitalExtensions: true,
    firstDataFormatWins: true,
    trimsDataFiles: true,
    readOrder,
    dataFilesReplaceFolders: true,
    copiesFileAsFolderName: true,
    linksPlainStylesheets: false,
    usesPostcssConfig: false,
    warnsOfUnrecognisedFiles: false,
  },
  formats: [],
  scriptEndings: [],
};

/** Eleventy 3.0, which many lockfiles still pin. It indexes pages in a different order from 3.1. */
const ELEVENTY_3_0: Version = {
  ...ELEVENTY_3,
  settings: {
    ...ELEVENTY_3.settings,
    indexOrder: roundOrder(collectionsOf),
    readOrder: readOrderOfVersion3_0,
    splitsTagsAtCommas: false,
    takesAbsoluteGlobs: true,
  },
};

/** Eleventy 3.0.0 up to alpha.10, for which the first guides to TSX pages were written. */
const ELEVENTY_3_ALPHA: Version = { ...ELEVENTY_3_0, configure: makeAliasesFormats };

const ELEVENTY_2: Version = {
  ...ELEVENTY_3,
  release: "2.0.1",
  settings: {
    ...ELEVENTY_3_0.settings,
    // js-yaml 3 accepts tabs as indentation, and reads 010 as an octal number.
    yamlParser: (text) => createRequire(import.meta.url)("js-yaml-3").safeLoad(text),
    readOrder: readOrderOfVersion2,
    excludesFromAll: true,
    indexOrder: roundOrder((data) =>
      data.eleventyExcludeFromCollections ? [] : collectionsOf(data)
    ),
    contentAlias: "layoutContent",
    dataOutranksContent: false,
    customPermalinks: true,
    htmlPassIsLast: true,
    translatesLaterPages: false,
    allowMissingExtensions: true,
    freezeReservedData: false,
    dotsOutputPaths: false,
  },
  formats: ["ejs", "hbs", "mustache", "haml", "pug"],
  configure(config) {
    makeAliasesFormats(config);
    const slugify = once(() => createRequire(import.meta.url)("slugify-1"));
    config.addFilter("slugify", pure(slugifyWith((text, options) => slugify()(text, options))));
  },
};

const loadSlugify3 = async (): Promise<SlugLibrary> => (await import("slugify-3")).default;

const ELEVENTY_4: Version = {
  release: "4.0.0-alpha.10",
  names: ["eleventy", "buildawesome"],
  settings: {
    ...ELEVENTY_3.settings,
    seesLetterFolders: true,
    dataOutranksContent: false,
    loadSlugLibrary: loadSlugify3,
    dataAliases: DATA_ALIASES,
    dataFileSuffixes: [".data", ".11tydata", ""],
    liquidDefaults: { jsTruthy: true },
    liquidGlobals: ["page", "eleventy", "buildawesome", "collections"],
    liquidParameterParsing: "builtin",
    nunjucksDefaultArguments: [],
  },
  formats: [],
  scriptEndings: ["js", "cjs", "mjs", "ts", "cts", "mts"].flatMap((
    it,
  ) => [`11ty.${it}`, `server.${it}`]),
  async configure(config) {
    config.setEventEmitterMode("sequential");
    config.addFilter("slugify", pure(slugifyWith(await loadSlugify3())));
    config.htmlTransformer.setPosthtmlProcessOptions({
      recognizeNoValueAttribute: true,
      closingSingleTag: "closeAs",
    });
  },
};

/** Sets up the registry to behave like a release of Eleventy, or the nearest supported one. */
export function useVersion(registry: Registry, { major, installed }: Release): Version {
  const version = versionFor(major, installed);
  const { settings, formats, scriptEndings, names } = version;
  if (major < 2) warnOfOldVersion(registry, major);
  Object.assign(registry, settings);
  if (names.includes("buildawesome")) aliasEvents(registry.events);
  const script = { ...registry.languages.get("11ty.js")!, aliasOf: "11ty.js" };
  for (const ending of scriptEndings.filter((it) => it !== "11ty.js")) {
    registry.languages.set(ending, script);
  }
  for (const format of formats) {
    registry.templateFormats.add(format);
    if (registry.languages.has(format)) continue;
    const hint = `Install @11ty/eleventy-plugin-${format}, and add it with addPlugin.`;
    const load = () =>
      Promise.reject(new SiteError(`Slinkit has no ${format} built in.`, { hint }));
    registry.languages.set(format, { load });
  }
  return { ...version, release: major > 1 && installed || version.release };
}

function versionFor(major: number, installed = ""): Version {
  if (major !== 3) return major < 3 ? ELEVENTY_2 : ELEVENTY_4;
  if (/^3\.0\.0-alpha\.(\d|10)$/.test(installed)) return ELEVENTY_3_ALPHA;
  return installed.startsWith("3.0.") ? ELEVENTY_3_0 : ELEVENTY_3;
}

/** Makes `addExtension(name, { key })` also enable the format, without `addTemplateFormats`. */
function makeAliasesFormats(config: Config): void {
  const { addExtension } = config;
  config.addExtension = (extensions, options) => {
    addExtension(extensions, options);
    if (options?.key && options.key !== extensions) config.addTemplateFormats(extensions);
  };
}
