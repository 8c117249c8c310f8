import { posix } from "node:path";

/** A page or a folder, while the tree is being built. */
export interface Node {
  path: string;
  page?: { url: string; title: string; name: string; label?: string; order?: number };
  children: Node[];
  /** Whether any of its pages is in the manual's own folder, as a code of conduct is not. */
  isInFolder?: boolean;
  /** For each list in its page or its table of contents, the places that it links to. */
  lists: string[][];
}

/** Sorts a folder's entries: by `order`, as a page `above` lists them, and then by name. */
export function inReadingOrder(entries: Node[], above: Node[]): Node[] {
  // A page that mentions a few is no table of contents.
  const count = entries.filter((it) => it.isInFolder).length || entries.length;
  const listed = above.values().map(({ lists }) => placesIn(lists, entries))
    .find(({ size }) => size > count / 2);
  const keysOf = (node: Node): number[] => [
    Number(node.page?.order ?? Infinity),
    Number(!node.isInFolder),
    listed?.get(node) ?? Infinity,
    Number(/^\d+/.exec(posix.basename(node.path))?.[0] ?? Infinity),
    // A page below a group would look like a part of it.
    Number(node.children.length > 0),
  ];
  const keys = new Map(entries.map((node) => [node, keysOf(node)]));
  return entries.toSorted((a, b) =>
    keys.get(a)!.map((key, at) => key - keys.get(b)![at]!).find(Boolean) ??
      (sortable(a) < sortable(b) ? -1 : 1)
  );
}

/** Each entry's place among the links, taken from the list that has the most entries. */
function placesIn(lists: string[][], entries: Node[]): Map<Node, number> {
  const byPath = new Map(entries.map((node) => [node.path, node]));
  const entryOf = (path: string): Node | undefined =>
    byPath.get(path) ?? (path.includes("/", 1) ? entryOf(posix.dirname(path)) : undefined);
  let count = 0;
  const found = lists.map((links) =>
    [...new Set(links.flatMap((it) => entryOf(it) ?? []))].map((it) => [it, count++] as const)
  );
  return new Map(found.sort((a, b) => b.length - a.length).reverse().flat());
}

/** So that `v2` comes before `v10`, and the order is the same on every machine. */
function sortable({ path }: Node): string {
  return `${path.toLowerCase().replace(/\d+/g, (it) => it.padStart(12, "0"))} ${path}`;
}
