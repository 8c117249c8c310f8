import { pathToFileURL } from "node:url";
import type { Data } from "./data.ts";
import { toSiteError } from "./site_error.ts";

/** Imports one of the site's own modules, CommonJS or not, by its absolute path. */
export async function importModule(file: string): Promise<Data> {
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    throw toSiteError(error, file);
  }
}
