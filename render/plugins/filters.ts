import { createRequire } from "node:module";
import { posix } from "node:path";
import slugify from "@sindresorhus/slugify";
import type { Config } from "../config/config.ts";
import type { Data } from "../base/data.ts";
import { once, remember } from "../base/memo.ts";
import type { SlugLibrary } from "../registry/behavior.ts";
import { collectionFilters } from "./collection_filters.ts";

/** How many slugs are remembered: making one takes longer than rendering a small page. */
const MAX_SLUGS = 10_000;

/** Text that needs no transliteration, which is slow. */
const PLAIN_WORDS = /^[a-z\d]+(?:[ -][a-z\d]+)*$/i;

/** Eleventy's built-in filters. */
export function filters(config: Config): void {
  const older = once(() => createRequire(import.meta.url)("slugify"));
  config.addFilter(
    "slug",
    slugFilter((text, options) => older()(text, { replacement: "-", lower: true, ...options })),
  );
  config.addFilter("slugify", slugifyWith(slugify));
  config.addFilter("url", (given: unknown, prefix?: unknown) => {
    const url = String(given || "");
    if (URL.canParse(url) || /^\/\/./.test(url)) return url;
    const path = posix.normalize(url);
    const root = posix.join("/", typeof prefix === "string" && prefix || config.pathPrefix);
    if (path === "/" || path === root) return posix.join(root, "/");
    return path.startsWith("/") ? posix.join(root, url) : path;
  });
  config.addFilter("log", (value: unknown, ...messages: unknown[]) => {
    console.log(value, ...messages);
    return value;
  });
  config.addAsyncFilter("renderTransforms", function (content, page, baseHref) {
    return config.runTransforms(content, { page: page || this.page, baseHref });
  });
  collectionFilters(config);
}

/** The `slugify` filter over a release of its library. */
export function slugifyWith(library: SlugLibrary): (value: unknown, options?: Data) => string {
  return slugFilter((text, options) =>
    !options && PLAIN_WORDS.test(text)
      ? text.toLowerCase().replaceAll(" ", "-")
      : library(text, { decamelize: false, ...options })
  );
}

function slugFilter(
  make: (text: string, options?: Data) => string,
): (value: unknown, options?: Data) => string {
  const slugs = new Map<string, string>();
  return (value, options) => {
    const text = String(value);
    if (slugs.size >= MAX_SLUGS) slugs.clear();
    return options ? make(text, options) : remember(slugs, text, () => make(text));
  };
}
