/** Partials as the shell reads them. */

import { BASES } from "../../client/protocol.ts";
import { unpack } from "../../client/unpack.ts";

const MANIFEST = /(?<=id="slinkit">).*?(?=<\/script>)/s;

/** The manifest in a page's HTML. */
export const manifestOf = (html) => JSON.parse(MANIFEST.exec(html)[0]);

/** A page's HTML without what only a full load needs, which is what its partial stands for. */
export const asVisited = (html) => html.replace(/(?<=id="slinkit">\{).*?(?="build")/s, "");

/** The partial at a URL, with the page's `html` and `manifest`. `get` gives the text at a URL. */
export async function readPartial(get, url) {
  const partial = JSON.parse(await get(url));
  const prefix = url.slice(0, url.indexOf("_slinkit/"));
  const known = await Promise.all(
    (partial.uses ?? []).map(async (name) =>
      JSON.parse(await get(`${prefix}${BASES}${name}.json`))
    ),
  );
  const html = unpack(partial.text, known.join(""));
  return { ...partial, html, manifest: manifestOf(html) };
}
