/**
 * Leaves a kept page's files in the output folder, if they are still as the last export wrote them.
 * The page's HTML then doesn't have to be read from the cache, packed and compared.
 */

import { statOf } from "../../render/base/disk.ts";
import { stampOf, type Written } from "../../render/incremental/mod.ts";
import type { Page } from "../../render/routes/routes.ts";
import type { Staging } from "./export_site.ts";

/** Adds a page's files to the export without writing them. Returns false if any may have changed. */
export function keepFiles(
  page: Page,
  { dictionaries, stamps }: Written,
  { stage, partials, output }: Staging,
): boolean {
  if (dictionaries !== undefined && dictionaries !== partials.dictionariesOf(page)) return false;
  return stamps.every(([path, stamp]) => {
    const stats = statOf(`${output}/${path}`);
    return stats && stampOf(stats) === stamp;
  }) && stage.keep(stamps.map(([path]) => path));
}

/** Describes the published files of some pages, and omits each page whose stamps can't be trusted. */
export function stampFiles(
  pages: Map<Page, { hasPartial: boolean }>,
  { stage, partials, output }: Staging,
): Map<Page, Written> {
  let newest = 0;
  const found = Array.from(pages, ([page, { hasPartial }]) => {
    const paths = [String(page.path), ...hasPartial ? partials.pathsOf(page) : []];
    const files = paths.map((path) => {
      // A path that was written twice may hold something else than the page.
      const stats = stage.repeated.has(path) ? undefined : statOf(`${output}/${path}`);
      const time = stats?.mtime?.getTime();
      newest = Math.max(newest, time ?? 0);
      return { path, stamp: stats ? stampOf(stats) : "", time: time ?? Infinity };
    });
    return { page, hasPartial, files };
  });
  // A file that is as new as the newest could be written again within one tick of the disk's clock,
  // and keep its stamp. Git calls such a file "racily clean". Times in the future don't count.
  const latest = Math.min(newest, Date.now());
  const written = new Map<Page, Written>();
  for (const { page, hasPartial, files } of found) {
    const dictionaries = hasPartial ? partials.dictionariesOf(page) : undefined;
    if (hasPartial && dictionaries === undefined || files.some((it) => it.time >= latest)) continue;
    written.set(page, { dictionaries, stamps: files.map(({ path, stamp }) => [path, stamp]) });
  }
  return written;
}
