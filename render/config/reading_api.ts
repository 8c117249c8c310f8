import process from "node:process";
import type { Data } from "../base/data.ts";
import { SiteError } from "../base/site_error.ts";
import type { DateOrder } from "../registry/reading.ts";
import type { Sources } from "../registry/sources.ts";
import { readDate } from "../source/page_date.ts";

/** The config methods for reading files and dates. */
export interface ReadingApi {
  /** Reads every line end as LF, and makes a doubtful file an error. The preset does. */
  setTidyFiles(enabled: boolean): void;
  /** Reads and shows dates in this zone, such as `Europe/Paris`. The preset's default is UTC. */
  setTimeZone(zone: string): void;
  /** The site's time zone, if it has one. */
  getTimeZone(): string | undefined;
  /** Says whether 03/04/2018 is the 3rd of April (`dmy`) or the 4th of March (`mdy`). */
  setDateOrder(order: DateOrder): void;
  /** Reads a value as a page's `date` is read, or throws. With `page`, `git Created` is its file's. */
  readDate(value: unknown, page?: Data): Date;
}

/** The reading methods over a registry. */
export function readingApi(registry: Sources): ReadingApi {
  return {
    setTidyFiles: (enabled) => void (registry.tidyFiles = enabled),
    setTimeZone(zone) {
      registry.timeZone = checkedZone(zone);
      // A template's own `date.getDate()` follows the process's zone. A process that runs in the
      // site's folder, as every command does, is the site's to set.
      if (process.cwd() === registry.root) process.env.TZ = registry.timeZone;
    },
    getTimeZone: () => registry.timeZone,
    readDate: (value, page) => readDate(value, { registry, page }),
    setDateOrder(order) {
      if (order !== "dmy" && order !== "mdy") {
        throw new SiteError(`"${order}" is not an order of day and month.`, {
          hint: 'Give "dmy" for the day first, or "mdy" for the month first.',
        });
      }
      registry.dateOrder = order;
    },
  };
}

function checkedZone(timeZone: string): string {
  // The first use of Intl is slow, and most sites need none.
  if (timeZone === "UTC") return timeZone;
  try {
    const known = new Intl.DateTimeFormat("en", { timeZone: String(timeZone) });
    if (!/^[+-]/.test(timeZone)) return known.resolvedOptions().timeZone;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new SiteError(`"${timeZone}" is not a time zone.`, {
    hint: "Give a name such as UTC, Europe/Paris or America/New_York.",
  });
}
