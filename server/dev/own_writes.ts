import { statSync } from "node:fs";
import { SiteError } from "../../render/base/site_error.ts";
import type { Run } from "../../render/registry/registry.ts";
import type { Change } from "./scanner.ts";

const EVENTS = ["eleventy.before", "eleventy.after", "beforeBuild", "afterBuild"];

/** How many runs in a row must change a file before the site is taken to be what writes it. */
const MAX_ECHOES = 3;

/** Tells a person's saves from what a site's listeners write, which would set off run after run. */
export interface OwnWrites {
  /** Runs something during which the listeners may write. */
  during<T>(run: () => Promise<T>): Promise<T>;
  /** Whether a change is the site's own doing. Ask once for each. */
  has(change: Change): boolean;
  /** Whether a file was last written while the listeners ran. */
  isRecent(path: string): boolean;
}

/** A record of a site's own writes, with none yet. */
export function trackOwnWrites({ events, warn }: Run): OwnWrites {
  /** By path, how often it changed during a run. One that ever changed outside a run never counts. */
  const echoes = new Map<string, number>();
  let [start, end] = [0, 0];

  function isRecent(path: string): boolean {
    if (!EVENTS.some(events.has)) return false;
    const time = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return time >= start && time <= end;
  }

  return {
    isRecent,
    async during(run) {
      // The clock that stamps files runs up to a tick behind.
      start = Date.now() - 10;
      try {
        return await run();
      } finally {
        end = Date.now() + 1;
      }
    },
    has({ path, kind }) {
      if (!EVENTS.some(events.has)) return false;
      if (kind !== "edited") return kind === "touched";
      echoes.set(path, isRecent(path) ? (echoes.get(path) ?? 0) + 1 : -Infinity);
      if (echoes.get(path)! < MAX_ECHOES) return false;
      warn(
        new SiteError("The site rewrites this file on every run, so dev no longer follows it.", {
          file: path,
          hint: "Write the same bytes each time, or add it to `watchIgnores`.",
        }),
      );
      return true;
    },
  };
}
