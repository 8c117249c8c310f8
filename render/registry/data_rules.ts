import type { Data, Loose } from "../base/data.ts";
import type { Callback } from "./registry.ts";

/** How to read data files with one extension. */
export interface DataFormat {
  /** Takes the file's contents, or its path where `read` is false, and then its path. */
  parser: Callback;
  /** Whether to read the file for the parser. Default: true. */
  read?: boolean;
  /** The file's encoding, or null for a Buffer. Default: `utf8`. */
  encoding?: string | null;
}

/** What the config declared about layouts, data, URLs and collections. */
export interface DataRegistry {
  layoutAliases: Map<string, string>;
  /** The layout, if it exists, for HTML pages and for layouts that name none. */
  rootLayout?: string;

  globalData: Map<string, Loose>;
  /** By extension, in the order declared. */
  dataFormats: Map<string, DataFormat>;
  dataFileSuffixes: string[];
  dataFileBaseName?: string;
  deepMerge: boolean;
  freezeReservedData: boolean;
  dateParsers: Callback[];
  urlTransforms: Callback[];
  dynamicPermalinks: boolean;
  /** Whether output paths are in Unicode's composed form, whatever their sources are in. */
  composePaths: boolean;
  allowMissingExtensions: boolean;
  collections: Map<string, Callback>;
  precompiledCollections: Data;
}

/** Eleventy's defaults for those. */
export function dataDefaults(): DataRegistry {
  return {
    layoutAliases: new Map(),
    globalData: new Map(),
    dataFormats: new Map(),
    dataFileSuffixes: [".11tydata", ""],
    deepMerge: true,
    freezeReservedData: true,
    dateParsers: [],
    urlTransforms: [],
    dynamicPermalinks: true,
    composePaths: false,
    allowMissingExtensions: false,
    collections: new Map(),
    precompiledCollections: {},
  };
}
