/** Seeded randomness, so that a failing property test can be run again. */

/** A generator for a seed: xorshift over 32 bits. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const int = (below) => Math.floor(next() * below);
  return {
    int,
    chance: (probability) => next() < probability,
    pick: (items) => items[int(items.length)],
    list: (most, make) => Array.from({ length: int(most + 1) }, make),
  };
}
