import { type Copy, find } from "./base/copies.ts";
import { resolve } from "./base/dom.ts";
import { depthOf, manifestText } from "./base/page.ts";
import { cut, parse } from "./markup.ts";
import type { Fetched, Partials } from "./partials.ts";
import { type Change, match } from "./patch.ts";
import type { LoadManifest, Manifest } from "./protocol.ts";
import { adoptSent, type Shown } from "./shown.ts";

/** Everything needed to turn the shown page into the next one. */
export interface Plan extends Shown, Change {
  /** The new page's final URL. `location` may have changed again by the time of the swap. */
  url: URL;
  /** The index of the layer that is swapped. Those before it are kept. */
  depth: number;
}

/**
 * Downloads a page's partial, plans the swap, and changes `url` to the page's final URL. Rejects or
 * returns undefined if the page needs a full load. With `posted`, it downloads nothing.
 */
export type Planner = (
  url: URL,
  prefetching?: boolean,
  posted?: Fetched,
) => Promise<Plan | undefined>;

/**
 * Whether going from `from` to `to` needs a full page load, because the site uses
 * `data-slinkit="auto"` and either page has an unmarked script. Without `to`, checks only `from`.
 */
export function isLoaded(from: Manifest, to = from): boolean | undefined {
  return (from.auto ?? to.auto) && (from.unsettled ?? to.unsettled);
}

/**
 * Returns the function that downloads a page and works out how to turn the shown page into it,
 * without changing the document.
 */
export function createPlanner(shown: Shown, partials: Partials): Planner {
  /** The last prefetched plan, for a click to reuse, with the two pages that it was made from. */
  let prefetched: [Plan, Fetched, Copy[]] | [] = [];
  /** Is set until the first page's markup is known as the server sent it. */
  let { scripted } = shown.manifest as LoadManifest;
  return async function plan(url, prefetching?, posted?) {
    const [fetched, sent] = await Promise.all([
      posted ?? partials.pageAt(url, prefetching),
      scripted && partials.firstPage(),
    ]);
    if (scripted) {
      if (!sent) return undefined;
      scripted = void adoptSent(shown, sent);
    }
    if (fetched.moved) {
      url.pathname = fetched.moved;
      return plan(url, prefetching);
    }
    if (!/\/(index\.html)?$/.test(url.pathname)) url.pathname = fetched.url ?? `${url.pathname}/`;
    const { manifest: old, copies: olds } = shown;
    const [ready, to, from] = prefetched;
    if (to === fetched && from === olds) {
      if (!prefetching) prefetched = [];
      return { ...ready!, url };
    }

    const page = parse(fetched.html);
    const manifest: Manifest = JSON.parse(manifestText(page));
    if (manifest.build !== old.build || isLoaded(old, manifest)) {
      if (prefetching) await globalThis.slinkitLoads?.prefetch(url);
      return undefined;
    }
    const { root, copies } = cut(page, manifest.containers);
    const depth = depthOf(old.containers, manifest.containers);
    const made: Plan = {
      url,
      manifest,
      root,
      copies,
      depth,
      base: resolve(find(root, "base[href]")[0]?.getAttribute("href") ?? "", url)!,
      oldBase: shown.base,
      pairs: new Map(),
      added: [],
      removed: [],
    };
    match(shown.root, root, made);
    copies.forEach((it, i) => i < depth ? match(olds[i]!, it, made) : made.added.push(it));
    if (prefetching) prefetched = [made, fetched, olds];
    return made;
  };
}
