import type { Piece } from "./protocol.ts";

/** Joins pieces into one string. Their ranges refer to `source`. */
export function unpack(pieces: Piece[], source: string): string {
  let at = 0;
  return pieces.map((it) => Array.isArray(it) ? source.slice(at += it[0], at += it[1]) : it)
    .join("");
}
