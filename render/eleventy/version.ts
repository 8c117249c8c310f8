import { createRequire } from "node:module";
import { join } from "node:path";
import { exists } from "../base/disk.ts";
import { SiteError } from "../base/site_error.ts";

/** The release of Eleventy whose behaviour Slinkit matches. */
export const ELEVENTY_VERSION = "3.1.8";

/** Throws unless the release that Slinkit matches is in a range of versions. */
export function checkVersion(range: string): void {
  const satisfies = createRequire(import.meta.url)("semver/functions/satisfies.js");
  if (!range || satisfies(ELEVENTY_VERSION, range, { includePrerelease: true })) return;
  throw new SiteError(`This needs Eleventy ${range}, and Slinkit matches ${ELEVENTY_VERSION}.`, {
    hint: "Use a release of the plugin that was made for Eleventy 3.",
  });
}

/** The major version of Eleventy that a site's package.json asks for, if it asks for Eleventy. */
export function requestedMajor(root: string): number | undefined {
  const file = join(root, "package.json");
  const text = exists(file) ? Deno.readTextFileSync(file) : "";
  const match = /"@11ty\/eleventy"\s*:\s*"(?:[\^~=v]?(\d+))?/.exec(text);
  return match ? Number(match[1] ?? 3) : undefined;
}
