import { type Copy, find } from "./base/copies.ts";
import { resolve } from "./base/dom.ts";
import { depthOf } from "./base/page.ts";
import { parse, parseLayer } from "./markup.ts";
import type { Partials } from "./partials.ts";
import { type Change, match } from "./patch.ts";
import type { Manifest, Moved, Partial } from "./protocol.ts";
import { adopt, type Shown } from "./shown.ts";

/** All that it takes to turn the page that is shown into another. */
export interface Plan extends Change {
  /** The final URL. The address bar may have moved on by the time of the swap. */
  url: URL;
  manifest: Partial;
  head: Copy;
  /** The new markup of each layer, except one that is kept as it is. */
  copies: (Copy | undefined)[];
  /** The index of the layer that is swapped. Those before it are kept. */
  depth: number;
}

/**
 * Downloads what a page has that the shown one lacks, and corrects `url` to the final one.
 * It rejects, or gives nothing, where the browser has to load the page.
 */
export type Planner = (url: URL, prefetching?: boolean) => Promise<Plan | undefined>;

/** Whether `auto` leaves it to the browser to go from one page to another, or to any. */
export function isLoaded(from: Manifest, to = from): boolean | undefined {
  return (from.auto ?? to.auto) && (from.unsettled ?? to.unsettled);
}

/** Makes plans that start from whichever page is shown at the time. */
export function createPlanner(shown: Shown, partials: Partials): Planner {
  /** The plan that was last prefetched, and the layers that it starts from. A click needs no other. */
  let spare: Plan | undefined, spareFrom: Copy[] | undefined;
  return async function plan(url, prefetching) {
    const { manifest: old, copies: olds, base: oldBase } = shown;
    const [manifest, head] = await Promise.all([
      partials.get(url, old.layers.slice(0, -1), prefetching),
      old.scripted && partials.firstHead(),
    ]);
    if (head && shown.head.localName) shown.head = adopt(shown.head, parse(head));
    const { containers, moved } = manifest as Partial & Moved;
    if (moved) {
      url.pathname = moved;
      return plan(url, prefetching);
    }
    if (manifest.build !== old.build || isLoaded(old, manifest)) {
      if (prefetching) await globalThis.slinkitLoads?.prefetch(url);
      return undefined;
    }
    if (!/\/(index\.html)?$/.test(url.pathname)) url.pathname = manifest.url;
    if (spare?.manifest === manifest && spareFrom === olds) {
      if (!prefetching) spareFrom = undefined;
      return { ...spare, url };
    }

    const depth = depthOf(old.containers, containers);
    const copies = await Promise.all(manifest.layers.map(async (layer, i) => {
      if (i < depth) {
        const needsServer = olds[i]!.scripted && find(olds[i], "[data-slinkit=reset]")[0];
        if (layer.hash === old.layers[i]!.hash && !needsServer) return undefined;
        // A patch, or a reset, has to start from what the server sent, or it would undo what scripts did.
        // Where that can no longer be had, the snapshot is the best there is.
        const html = olds[i]!.scripted && await partials.markup(old.layers[i]!).catch(() => {});
        if (html) olds[i] = adopt(olds[i]!, parseLayer(html, i));
      }
      return parseLayer(await partials.markup(layer), i);
    }));
    const made = {
      url,
      manifest,
      head: parse(manifest.head),
      copies,
      depth,
      base: resolve(manifest.base, url)!,
      oldBase,
      pairs: new Map(),
      added: [],
      removed: [],
    };
    match(shown.head, made.head, made);
    copies.forEach((it, i) => it && i < depth && match(olds[i]!, it, made));
    if (prefetching) [spare, spareFrom] = [made, olds];
    return made;
  };
}
