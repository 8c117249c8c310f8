import { childrenOf, type Copy, find } from "./markup.ts";
import { EXCERPT, HOLE } from "./protocol.ts";

/** How far a node is looked for beyond what the lists' lengths imply. It keeps long lists cheap. */
const REACH = 64;

/** What each of `traitsOf` counts for where two nodes share it. */
const WEIGHTS = [1, 2, 4, 8, 16, 32, 1e6];

/** The best pairing of the starts of two lists, as a chain from its last pair. */
interface Pairing {
  score: number;
  pair?: [Copy, Copy];
  rest?: Pairing;
}

/** Gives each child of `next` the child of `old` that it is most like, keeping both in order. */
export function align(old: Copy, next: Copy): Map<Copy, Copy> {
  const olds = childrenOf(old);
  const nexts = childrenOf(next);
  const nextTraits = nexts.map(traitsOf);
  const reach = Math.abs(olds.length - nexts.length) + REACH;
  const none: Pairing = { score: 0 };
  let row: Pairing[] = [];
  olds.forEach((node, i) => {
    const traits = traitsOf(node);
    const above = row;
    row = [];
    for (let j = Math.max(0, i - reach); j < Math.min(nexts.length, i + reach); j++) {
      const rest = above[j - 1] ?? none;
      const score = rest.score + likeness(traits, nextTraits[j]!);
      row[j] = [above[j] ?? none, row[j - 1] ?? none, { score, pair: [nexts[j], node], rest }]
        .reduce((best, it) => it.score > best.score ? it : best) as Pairing;
    }
  });
  const pairs = new Map<Copy, Copy>();
  for (let it = row.at(-1); it?.pair; it = it.rest) pairs.set(...it.pair);
  return pairs;
}

function traitsOf(node: Copy): unknown[] {
  const tagOf = (element?: Copy): string | undefined => (element?.cloneNode() as Copy)?.outerHTML;
  return [
    node.nodeName,
    node.textContent.trim().slice(0, EXCERPT),
    node.attributes?.[0]?.value,
    tagOf(node),
    // What holds state that a reader would miss.
    tagOf(find(node, "[id],[name],iframe,video,audio")[0]),
    node.outerHTML,
    find(node, `[${HOLE}]`).length,
  ];
}

/** Negative for nodes of different names, which are never paired. */
function likeness(a: unknown[], b: unknown[]): number {
  if (a[0] !== b[0]) return -1;
  return WEIGHTS.reduce((sum, weight, i) => a[i] && a[i] === b[i] ? sum + weight : sum, 0);
}
