import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Data } from "./data.ts";
import { explainImport, refusesReexport } from "./import_advice.ts";
import { messageOf, toSiteError } from "./site_error.ts";

/** Imports one of the site's own modules, CommonJS or not, by its absolute path. */
export async function importModule(file: string): Promise<Data> {
  const url = pathToFileURL(file).href;
  try {
    return await import(url).catch((error) => {
      // Only `require` knows of the extensions that a loader such as ts-node has added.
      if (refusesReexport(error, file)) return required(file);
      // Deno refuses a path that a package lacks before it asks any hook, but only the first time.
      const hookMayHelp = /Cannot find module|Directory import/.test(messageOf(error));
      return hookMayHelp ? import(url).catch(() => Promise.reject(error)) : Promise.reject(error);
    });
  } catch (error) {
    throw explainImport(error, file) ?? toSiteError(error, file);
  }
}

/** A CommonJS module, in the form that `import` gives it. */
function required(file: string): Data {
  const exports = createRequire(file)(file);
  return { ...exports, default: exports };
}
