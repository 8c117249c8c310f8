import type { Data } from "../base/data.ts";

/** A file, split at the end of its front matter. */
export interface Parts {
  data: Data;
  /** What follows the front matter. */
  text: string;
  /** How many lines stand above `text`. */
  lineOffset: number;
}
