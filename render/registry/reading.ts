import type { SiteError } from "../base/site_error.ts";

/** Which comes first in a date such as 03/04/2018: the day or the month. */
export type DateOrder = "dmy" | "mdy";

/** What the config declared about reading files and dates. Without any, they are Eleventy's. */
export interface Reading {
  /** Whether line ends become LF, and a doubtful file is an error where Eleventy would go on. */
  tidyFiles?: boolean;
  /** The zone in which dates without an offset are read, and in which dates are shown. */
  timeZone?: string;
  dateOrder?: DateOrder;
  /** What Git has said of files so far. Asking takes a process, and `dev` asks on every save. */
  commitDates?: Map<string, number>;
  /** Hears of each page, layout and include as it is read, by its absolute path. */
  onRead?: (file: string) => void;
  /** Reports a probable mistake. Without it, one is an error. */
  warn?: (warning: SiteError) => void;
}
