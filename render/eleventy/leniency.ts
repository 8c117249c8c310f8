/** What every version of Eleventy lets a config do, and the Liquid filters that changed. */

import { createRequire } from "node:module";
import { join } from "node:path";
import type { Data } from "../base/data.ts";
import { exists } from "../base/disk.ts";
import { once } from "../base/memo.ts";
import { SiteError } from "../base/site_error.ts";
import type { Config } from "../config/config.ts";

/** Filters whose results differ between releases of Liquid 10. */
const CHANGED_FILTERS = ["strip_html", "truncate"];

/** Makes a helper that is no function a warning, and an error only once a template calls it. */
export function tolerateMissingHelpers(config: Config & Data): void {
  for (const method of Object.keys(config).filter((it) => /^add\w*(Filter|Shortcode)$/.test(it))) {
    const add = config[method];
    config[method] = (name: string, call: unknown, ...rest: unknown[]) => {
      if (typeof call === "function") return add(name, call, ...rest);
      const message = `${method} was given ${typeof call} for "${name}", and not a function.`;
      const hint = "Check the name under which it is imported, or remove it.";
      config.warn(message, { hint });
      return add(name, () => {
        throw new SiteError(message, { hint });
      });
    };
  }
}

/** Takes the changed filters from the site's own Liquid, if it has one installed. */
export function useInstalledFilters(config: Config): void {
  if (!exists(join(config.root, "node_modules/liquidjs"))) return;
  const require = createRequire(join(config.root, "package.json"));
  const liquid = once(() => new (require("liquidjs").Liquid)());
  for (const name of CHANGED_FILTERS) {
    config.addLiquidFilter(name, (text, ...args) => {
      const list = args.map((_, index) => `args[${index}]`).join(", ");
      return liquid().evalValueSync(`text | ${name}${list && `: ${list}`}`, { text, args });
    });
  }
}
