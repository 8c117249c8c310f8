import { type Copy, find, renew } from "../base/copies.ts";
import { resolve, setAttribute } from "../base/dom.ts";
import type { NextPage } from "../base/page.ts";

/** Loads again what the same relative URL means under the new address. */
export function reloadRelative(layer: Copy, change: NextPage): void {
  for (const copy of find(layer, "[src],[srcset],[poster],[href]:not(a)")) {
    for (const name of ["src", "srcset", "poster", "href"]) {
      const url = copy.getAttribute(name);
      if (!url || resolve(url, change.oldBase) === resolve(url, change.base)) continue;
      // Setting a frame's source would add a history entry, and a `<source>` ignores it.
      const player = name === "src" && copy.closest<Copy>("iframe,video,audio");
      if (player) renew(player);
      else setAttribute(copy.live, name, url);
    }
  }
}
