import { type Data, isPlainObject } from "../base/data.ts";
import type { Hosting } from "../registry/serving.ts";
import type { Template } from "../source/templates.ts";

/** One output of a template. A paginated template has many. */
export interface Page {
  /** The source, as the preprocessors left it. */
  template: Template;
  /** The languages that the source goes through. */
  syntax: string[];
  /** The layouts, from the innermost outward. */
  layouts: Template[];
  /** What the page and its layouts are rendered with. */
  data: Data;
  /** The URL path without the path prefix, or false where the page has no output. */
  url: string | false;
  /** The path below the output folder, `about/index.html`, or false where it has no output. */
  path: string | false;
  /** For a page of a paginated template, its place among those of its group, from 0. */
  pageNumber?: number;
  /** For a page of a paginated template, which group it is in. */
  groupNumber?: number;
  /** For one of the URLs of a page with parameters: that URL path, percent-encoded. */
  href?: string;
  /**
   * Set where one render of a per-request page stands as a static page, as each of its `paths` does
   * in an export: what its `load` is given.
   */
  exportedAt?: { params: Record<string, string> };
  /** What its computed keys held before they were computed, where they may be computed again. */
  uncomputed?: [path: string[], value: unknown][];
}

/** The keys of `dynamic`, where that is an object. */
export const DYNAMIC_KEYS = ["path", "load", "post", "maxAge", "paths"];

/** Whether a page is rendered on request, and so is no part of an export. */
export function isDynamic(
  { data: { dynamic }, exportedAt }: Pick<Page, "data" | "exportedAt">,
  { hosting }: Hosting,
): boolean {
  if (!hosting || !dynamic || exportedAt) return false;
  // An object with none of our keys is the site's own data.
  return dynamic === true || isPlainObject(dynamic) && DYNAMIC_KEYS.some((key) => key in dynamic);
}
