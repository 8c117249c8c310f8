import type { Loose } from "../data.ts";
import type { Callback, Registry } from "./registry.ts";
import type { DataFormat } from "./data_registry.ts";
import { toList } from "./template_api.ts";

/** The config methods for the data cascade and collections. */
export interface DataApi {
  /** Gives every page a value, or the result of a function, under a key that may have dots. */
  addGlobalData(key: string, value: Loose): void;
  /** Reads data files with these extensions, given with commas. */
  addDataExtension(extensions: string, format: Callback | DataFormat): void;
  /** Sets what follows a page's name in its data files' names. Default: `.11tydata` and nothing. */
  setDataFileSuffixes(suffixes: string[]): void;
  /** Names directory data files this, in place of their folder's name. */
  setDataFileBaseName(name: string): void;
  /** Adds `collections[name]`: whatever the function makes of the collection API. */
  addCollection(name: string, build: Callback): void;
}

/** The data methods over a registry. */
export function dataApi(registry: Registry): DataApi {
  return {
    addGlobalData: (key, value) => void registry.globalData.set(key, value),
    addDataExtension(extensions, format) {
      for (const extension of toList(extensions)) {
        registry.dataFormats.set(
          extension,
          typeof format === "function" ? { parser: format } : format,
        );
      }
    },
    setDataFileSuffixes: (suffixes) => void (registry.dataFileSuffixes = suffixes),
    setDataFileBaseName: (name) => void (registry.dataFileBaseName = name),
    addCollection: (name, build) => void registry.collections.set(name, build),
  };
}
