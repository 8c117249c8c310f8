import type { SiteError } from "../base/site_error.ts";
import { dataError, type PageSource } from "../data/page_source.ts";
import type { Routing } from "../registry/route_rules.ts";
import type { Collections } from "./collections.ts";
import { paginatedCollection } from "./index_order.ts";

/**
 * Warns about paginated templates that got no pages because their collection was built too early.
 */
export async function warnOfLatePages(
  pageless: PageSource[],
  { registry, collections }: { registry: Routing; collections: Collections },
): Promise<void> {
  for (const pageSource of pageless) {
    const name = paginatedCollection(pageSource.data);
    if (name === undefined || !await collections.cameTooEarly(name)) continue;
    registry.warn(dataError(pageSource, {
      key: "pagination",
      message: `This gives no page: "${name}" was made before the pages that it lists.`,
      hint: "Those come from another pagination. Build the collection from that one's data.",
    }));
  }
}

/** Returns the warning for a template that gets a longer list than Eleventy would give it. */
export function earlyRead(source: PageSource): SiteError {
  return dataError(source, {
    key: source.data.pagination ? "pagination" : "eleventyImport",
    message: "Eleventy may give this page an incomplete list, and Slinkit gives it the full one.",
    hint: "The cause is a tag on a page that reads a collection. Remove such tags, or set " +
      "`eleventyExcludeFromCollections: true` on those pages.",
  });
}
