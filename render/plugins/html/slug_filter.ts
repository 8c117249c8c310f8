/** Makes slugs quickly, for the slug filters and for the ids of headings. */

import type { Data } from "../../plugin_api/mod.ts";

/** The function of a package that makes slugs. */
export type SlugLibrary = (text: string, options: Data) => string;

/** How many slugs are cached. Making one takes longer than rendering a small page. */
const MAX_SLUGS = 10_000;

/**
 * Matches a character that needs the library, which takes a millisecond for each text. In text
 * without one, all that is not a letter or a digit just separates words.
 */
const NEEDS_LIBRARY = /[^ -~]|[&'^`]/;

/** Builds the `slugify` filter on a given release of the `@sindresorhus/slugify` package. */
export function slugifyWith(library: SlugLibrary): (value: unknown, options?: Data) => string {
  return slugFilter((text, options) =>
    options || NEEDS_LIBRARY.test(text)
      ? library(text, { decamelize: false, ...options })
      : text.toLowerCase().match(/[a-z\d]+/g)?.join("-") ?? ""
  );
}

/** Turns a function that makes slugs into a filter, which caches those made without options. */
export function slugFilter(
  make: (text: string, options?: Data) => string,
): (value: unknown, options?: Data) => string {
  const slugs = new Map<string, string>();
  return (value, options) => {
    const text = String(value);
    if (options) return make(text, options);
    if (slugs.size >= MAX_SLUGS) slugs.clear();
    if (!slugs.has(text)) slugs.set(text, make(text));
    return slugs.get(text)!;
  };
}
