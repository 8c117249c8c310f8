import type { Data } from "../base/data.ts";
import { explainImport } from "../base/import_advice.ts";
import { messageOf, SiteError, toSiteError } from "../base/site_error.ts";

/** Blames an error in a config or a plugin on the config file, with advice for the usual ones. */
export function explainFailure(error: unknown, { file, config }: Failed): SiteError {
  const fault = explainImport(error, file) ?? toSiteError(error, file);
  const advice = fault.hint ? undefined : adviceFor(messageOf(error), config);
  return advice
    ? new SiteError(advice.message, { ...fault, cause: error, hint: advice.hint })
    : fault;
}

interface Failed {
  file: string;
  config: Data;
}

function adviceFor(message: string, config: Data): { message: string; hint: string } | undefined {
  // A Proxy could name a missing method sooner, but plugins test for methods before they call them.
  const [, method] =
    /^(?:[\w$]*(?:config|cfg|eleventy)\w*)\.(\w+) is not a function/i.exec(message) ?? [];
  if (method && !(method in config)) {
    const plain = (name: string): string => name.toLowerCase().replace(/s$/, "");
    const meant = Object.keys(config).find((name) => plain(name) === plain(method));
    return {
      message: `The config has no method ${method}.`,
      hint: meant
        ? `Did you mean ${meant}?`
        : "Slinkit has Eleventy 3.1's methods (see docs/eleventy.md). If a plugin adds this one, " +
          "add that plugin first, with `{ immediate: true }`.",
    };
  }
  return undefined;
}
