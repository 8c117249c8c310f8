import { setTimeout } from "node:timers/promises";
import { savedBuildOf } from "../render/base/build_cache.ts";
import { exists, statOf } from "../render/base/disk.ts";
import { once } from "../render/base/memo.ts";
import { messageOf, SiteError } from "../render/base/site_error.ts";
import { type Site, worksAfterExport } from "../render/load_site.ts";
import { makeCopyFolders } from "./output/copy_folders.ts";
import { findPluginOutput } from "./output/plugin_output.ts";

/** How long a listener that returned early is given to finish, and how often to look, in ms. */
const [GRACE, POLL] = [10_000, 50];

const UNASKED = /^(favicon\.ico$|apple-touch-icon|\.well-known\/)/;

/**
 * A function that finds the file that the site's own code made at an output path. Such code often
 * runs in `eleventy.after` and reads the exported pages, as a search index does, so for a site that
 * listens for it the first request for an unknown file sets off one real export.
 */
export function createPluginFiles(site: Site): (path: string) => Promise<string | undefined> {
  const { registry } = site;
  if (registry.mode === "dev") makeCopyFolders(site);
  const wasBuilt = registry.mode === "serve" &&
    exists(savedBuildOf(registry.root));
  const exported = once(async (): Promise<number> => {
    try {
      await (await import("./export/export_site.ts")).runExport(site);
      return Date.now() + GRACE;
    } catch (error) {
      const message = `The export that eleventy.after needs failed: ${messageOf(error)}`;
      registry.warn(new SiteError(message, { hint: "Files that it makes may be old or missing." }));
      return 0;
    }
  });

  return async (path) => {
    // A missing page, or a browser's own guess at an icon, is no reason to export.
    const isAsset = /\.(?!html?$)\w+$/i.test(path) && !UNASKED.test(path);
    // After `slinkit build`, which exports for this, a cold start need not do it again.
    const built = wasBuilt && findPluginOutput(registry, path);
    if (built) return built;
    const deadline = isAsset && worksAfterExport(registry) ? await exported() : 0;
    while (true) {
      const file = findPluginOutput(registry, path);
      if (Date.now() >= deadline || file && isWritten(file)) return file;
      await setTimeout(POLL);
    }
  };
}

/** A writer that nobody waits for may have opened its file long before it fills it. */
function isWritten(file: string): boolean {
  const stats = statOf(file);
  return stats !== undefined && stats.size > 0 && Date.now() - Number(stats.mtime) > 2 * POLL;
}
