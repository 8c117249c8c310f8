/** Partials as the shell reads them, and what a walk of visits downloads. */

import { gzipSync } from "node:zlib";
import { unpack } from "../../client/unpack.ts";
import { BASES, partialPath } from "../../client/protocol.ts";

const MANIFEST = /<script type="application\/json" id="slinkit">[^]*?<\/script>/;

/** The whole partial at a URL. `get` gives the text at a URL. */
export async function readPartial(get, url) {
  const prefix = url.slice(0, url.indexOf("_slinkit/"));
  const baseOf = async (name) => JSON.parse(await get(`${prefix}${BASES}${name}.json`));
  return await unpack(JSON.parse(await get(url)), baseOf);
}

/**
 * The gzipped bytes of visiting each URL but the first, bases included, and those of the same pages
 * without their manifests. What the first visit fetched is not fetched again.
 */
export async function bytesOfWalk(get, urls) {
  const size = (text) => gzipSync(text).length;
  const fetched = new Map();
  const bytes = { visits: 0, pages: 0 };
  for (const [index, url] of urls.entries()) {
    await readPartial(async (path) => {
      if (!fetched.has(path)) {
        fetched.set(path, await get(path));
        if (index > 0) bytes.visits += size(fetched.get(path));
      }
      return fetched.get(path);
    }, `/${partialPath(url.slice(1))}`);
    if (index > 0) bytes.pages += size((await get(url)).replace(MANIFEST, ""));
  }
  return bytes;
}
