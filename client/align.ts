import { childrenOf, type Copy, find, HOLE } from "./base/copies.ts";
import { REACH } from "./base/limits.ts";
import { EXCERPT } from "./protocol.ts";

/**
 * The best pairing of two lists of nodes up to some position: its score, its last pair, and the
 * pairing before that pair.
 */
type Pairing = [score: number, last?: [Copy, Copy], before?: Pairing];

const NONE: Pairing = [0];

/**
 * Maps each child of `next` to the most similar child of `old`, without changing the order of
 * either. This is a sequence alignment by dynamic programming.
 */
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
        before[0] + similarity(traits, nextTraits[j]!),
        [nexts[j]!, olds[i]!],
        before,
      ];
      row[j] = [above[j] ?? NONE, row[j - 1] ?? NONE, paired]
        .reduce((best, it) => it[0] > best[0] ? it : best);
    }
  });
  const pairs = new Map<Copy, Copy>();
  for (let it = row.pop(); it?.[1]; it = it[2]) pairs.set(...it[1]);
  return pairs;
}

/** Returns the traits by which nodes are compared. Each outweighs all the earlier ones together. */
function traitsOf(node: Copy): unknown[] {
  const tagOf = (element?: Copy): string | undefined => (element?.cloneNode() as Copy)?.outerHTML;
  return [
    node.nodeName,
    node.textContent.slice(0, EXCERPT).trim(),
    tagOf(node),
    // This is the first element with state that the visitor would miss, such as typed text.
    tagOf(find(node, "iframe,video,audio,input,textarea,[id]")[0]),
    node.outerHTML,
    find(node, HOLE).length,
  ];
}

/** Scores how similar two nodes' traits are. Different node names score -1 and are never paired. */
function similarity(a: unknown[], b: unknown[]): number {
  return a[0] === b[0]
    ? a.reduce<number>((sum, trait, i) => trait && trait === b[i] ? sum + 8 ** i : sum, 0)
    : -1;
}
