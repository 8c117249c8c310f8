/**
 * Markdown, YAML and Liquid change their results between releases, and a site's lock file holds the
 * ones that it was written for. So they are taken from where its own Eleventy would find them.
 */

import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { exists } from "../base/disk.ts";
import { once } from "../base/memo.ts";
import type { Config } from "../config/config.ts";
import { findPackage } from "../imports/packages.ts";
import type { Behavior } from "../registry/behavior.ts";
import { readManifest, type Release } from "./version.ts";

/** Filters whose results differ between releases of Liquid 10. */
const CHANGED_FILTERS = ["strip_html", "truncate"];

const require = createRequire(import.meta.url);

/** Has a site use the libraries that are installed with its Eleventy, where there are any. */
export function useInstalledLibraries(
  { config, behavior }: { config: Config; behavior: Behavior },
  release: Release | undefined,
): void {
  // Under pnpm, a package's own packages lie beside its real folder.
  const from = release?.folder ? Deno.realPathSync(release.folder) : config.root;
  const liquid = findPackage("liquidjs", from);
  if (liquid) useFilters(config, liquid);
  if (!release?.folder) return;

  const markdown = findPackage("markdown-it", from);
  const script = markdown && join(markdown, "dist/markdown-it.js");
  if (script && exists(script)) behavior.markdownScript = pathToFileURL(script).href;

  const yaml = findPackage("js-yaml", from);
  // 4.1 is the first release that shows its types, of which we replace the one for dates.
  if (yaml && /^4\.[1-9]/.test(readManifest(yaml).version)) {
    behavior.loadYamlLibrary = once(() => require(yaml));
  }
}

function useFilters(config: Config, folder: string): void {
  const liquid = once(() => new (require(folder).Liquid)());
  for (const name of CHANGED_FILTERS) {
    config.addLiquidFilter(name, (text, ...args) => {
      const list = args.map((_, index) => `args[${index}]`).join(", ");
      return liquid().evalValueSync(`text | ${name}${list && `: ${list}`}`, { text, args });
    });
  }
}
