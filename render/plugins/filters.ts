import { createRequire } from "node:module";
import slugify from "@sindresorhus/slugify";
import { type Config, pure } from "../plugin_api/mod.ts";
import { collectionFilters } from "./collection_filters.ts";
import { underPath } from "./html/html_base.ts";
import { slugFilter, slugifyWith, type SlugLibrary } from "./html/slug_filter.ts";

/** Adds the filters that Eleventy has built in. */
export function filters(config: Config): void {
  let older: SlugLibrary | undefined;
  config.addFilter(
    "slug",
    pure(slugFilter((text, options) => {
      older ??= createRequire(import.meta.url)("slugify") as SlugLibrary;
      return older(text, { replacement: "-", lower: true, ...options });
    })),
  );
  config.addFilter("slugify", pure(slugifyWith(slugify)));
  config.addFilter(
    "url",
    pure((given: unknown, prefix?: unknown) => {
      const url = String(given || "");
      if (URL.canParse(url)) return url;
      return underPath(url, typeof prefix === "string" && prefix || config.pathPrefix);
    }),
  );
  config.addFilter("log", (value: unknown, ...messages: unknown[]) => {
    console.log(value, ...messages);
    return value;
  });
  config.addAsyncFilter(
    "renderTransforms",
    pure(function (content, page, baseHref) {
      return config.runTransforms(content, { page: page || this.page, baseHref });
    }),
  );
  collectionFilters(config);
}
