import type { Data } from "../base/data.ts";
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
}

/** Whether a page is rendered anew for each request, and so is never cached or exported. */
export function isDynamic(page: Page, { hosting }: Hosting): boolean {
  return hosting && page.data.dynamic === true;
}
