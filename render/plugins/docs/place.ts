import type { Entry } from "./tree.ts";

/** Where a page is in the manual. A page that the tree lacks has an empty trail. */
export interface Place {
  /** Its own entry. */
  entry?: Entry;
  /** The folders around it, from the top. */
  trail: Entry[];
  previous?: Entry;
  next?: Entry;
}

/** The place of the page with a URL. */
export function placeIn(tree: Entry, url: string): Place {
  const trail = pathTo(tree, url);
  const entry = trail.pop();
  const pages = flatten(tree).filter((it) => it.isWritten || it === entry);
  const at = entry ? pages.indexOf(entry) : NaN;
  return { entry, trail, previous: pages[at - 1], next: pages[at + 1] };
}

function pathTo(entry: Entry, url: string): Entry[] {
  if (entry.url === url) return [entry];
  const below = entry.children.values().map((it) => pathTo(it, url)).find((it) => it.length > 0);
  return below ? [entry, ...below] : [];
}

function flatten(entry: Entry): Entry[] {
  return [entry, ...entry.children.flatMap(flatten)];
}
