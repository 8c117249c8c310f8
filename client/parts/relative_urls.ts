import { type Copy, find } from "../base/copies.ts";
import { resolve, setAttribute } from "../base/dom.ts";
import type { NextPage } from "../base/page.ts";
import { renew } from "./renew.ts";

/**
 * Reloads the resources of kept layers whose relative URLs resolve differently on the new page.
 */
export function reloadRelative(change: NextPage): void {
  const kept = change.copies.slice(0, change.depth);
  for (const copy of find(kept, "[src],[srcset],[poster],[href]:not(a)")) {
    for (const name of ["src", "srcset", "poster", "href"]) {
      const url = copy.getAttribute(name);
      if (!url || resolve(url, change.oldBase) === resolve(url, change.base)) continue;
      // Replace the element: setting an iframe's `src` adds a history entry, and setting that of a
      // `<source>` has no effect.
      const player = name === "src" && copy.closest<Copy>("iframe,video,audio");
      if (player) renew(player);
      else setAttribute(copy.live, name, url);
    }
  }
}
