import { pathToFileURL } from "node:url";
import type { Data } from "./data.ts";
import { explainImport } from "./import_advice.ts";
import { messageOf, toSiteError } from "./site_error.ts";

/** Imports one of the site's own modules, CommonJS or not, by its absolute path. */
export async function importModule(file: string): Promise<Data> {
  const url = pathToFileURL(file).href;
  try {
    return await import(url).catch((error) => {
      // Deno refuses a path that a package lacks before it asks any hook, but only the first time.
      const hookMayHelp = /Cannot find module|Directory import/.test(messageOf(error));
      return hookMayHelp ? import(url).catch(() => Promise.reject(error)) : Promise.reject(error);
    });
  } catch (error) {
    throw explainImport(error, file) ?? toSiteError(error, file);
  }
}
