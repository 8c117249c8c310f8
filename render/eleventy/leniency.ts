/** What every version of Eleventy lets a config do, and the one Liquid filter that changed. */

import { createRequire } from "node:module";
import { join } from "node:path";
import type { Data } from "../base/data.ts";
import { exists } from "../base/disk.ts";
import { once } from "../base/memo.ts";
import { SiteError } from "../base/site_error.ts";
import type { Config } from "../config/config.ts";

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

/** Takes `strip_html` from the site's own Liquid: older releases keep a tag that spans lines. */
export function useInstalledStripHtml(config: Config): void {
  if (!exists(join(config.root, "node_modules/liquidjs"))) return;
  const liquid = once(() =>
    new (createRequire(join(config.root, "package.json"))("liquidjs").Liquid)()
  );
  config.addLiquidFilter(
    "strip_html",
    (text) => liquid().evalValueSync("text | strip_html", { text }),
  );
}
