import { childrenOf, type Copy, find } from "./base/copies.ts";
import { REACH } from "./base/limits.ts";
import { EXCERPT, HOLE } from "./protocol.ts";

/** The best pairing of the starts of two lists, as a chain from its last pair. */
type Pairing = [score: number, last?: [Copy, Copy], before?: Pairing];

const NONE: Pairing = [0];

/** Gives each child of `next` the child of `old` that it is most like, keeping both in order. */
export function align(old: Copy, next: Copy): Map<Copy, Copy> {
  const olds = childrenOf(old);
  const nexts = childrenOf(next);
  const nextTraits = nexts.map(traitsOf);
  const reach = Math.abs(olds.length - nexts.length) + REACH;
  let row: Pairing[] = [];
  olds.map(traitsOf).forEach((traits, i) => {
    const above = row;
    row = [];
    for (let j = Math.max(0, i - reach); nexts[j] && j < i + reach; j++) {
      const before = above[j - 1] ?? NONE;
      const paired: Pairing = [
        before[0] + likeness(traits, nextTraits[j]!),
        [nexts[j]!, olds[i]!],
        before,
      ];
      row[j] = [above[j], row[j - 1], paired]
        .reduce<Pairing>((best, it) => it && it[0] > best[0] ? it : best, NONE);
    }
  });
  const pairs = new Map<Copy, Copy>();
  for (let it = row.pop(); it?.[1]; it = it[2]) pairs.set(...it[1]);
  return pairs;
}

/** What two nodes may share. Each counts for more than all those before it. */
function traitsOf(node: Copy): unknown[] {
  const tagOf = (element?: Copy): string | undefined => (element?.cloneNode() as Copy)?.outerHTML;
  return [
    node.nodeName,
    node.textContent.slice(0, EXCERPT).trim(),
    tagOf(node),
    // What holds state that a reader would miss.
    tagOf(find(node, "[id],iframe,video,audio,input,textarea")[0]),
    node.outerHTML,
    find(node, `[${HOLE}]`).length,
  ];
}

/** Negative for nodes of different names, which are never paired. */
function likeness(a: unknown[], b: unknown[]): number {
  return a[0] === b[0]
    ? a.reduce<number>((sum, trait, i) => trait && trait === b[i] ? sum + 8 ** i : sum, 0)
    : -1;
}
