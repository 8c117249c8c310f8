import type { Callback } from "../base/data.ts";

/** A function that templates can call. */
export interface Helper {
  /** A `tag` is written in one library's own terms. */
  kind: "filter" | "shortcode" | "paired" | "function" | "tag";
  name: string;
  call: Callback;
  /** The one language that it is for, such as `njk`. Without it, it is for all. */
  language?: string;
  /** Whether it is declared to return a promise. */
  async: boolean;
  /** Whether it hands its result to a last argument, as Nunjucks' async filters do. */
  takesCallback?: boolean;
  /** Whether a paired shortcode gets its body as source, not rendered. */
  verbatim?: boolean;
}

/** The filters, shortcodes and tags that the config declared. */
export interface Helpers {
  /** In the order declared: a later one replaces an earlier one of its name. */
  helpers: Helper[];
}
