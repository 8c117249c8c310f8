/**
 * Shortens text by replacing the parts that a browser already has, such as a layout's markup, with
 * references to them. A reference is a start and a length in the known text, the dictionary.
 */

import type { Piece } from "../../client/protocol.ts";

/** How many characters are hashed at a time. Any match of twice this length is found. */
const WINDOW = 16;

/** After gzip, a shorter match takes less room than a reference to it. */
const SHORTEST = 32;

/** Matches a text from its first tag or attribute boundary to its last. */
const BETWEEN_BOUNDARIES = /[<>"].*[<>"]/s;

/** Literal text, or a range of a dictionary. */
export type Part = string | [start: number, length: number];

/** Text that is indexed, so that matches with other text are quick to find. */
export interface Dictionary {
  text: string;
  /** Maps the hash of a window to its first offset plus one. Zero means that there is none. */
  offsets: Int32Array;
}

/**
 * Indexes a text by the hash of every run of `WINDOW` characters, so that `toParts` can match it.
 */
export function createDictionary(text: string): Dictionary {
  const offsets = new Int32Array(2 ** Math.ceil(Math.log2(4 * text.length + 1)));
  for (let at = text.length - WINDOW; at >= 0; at--) {
    offsets[hashAt(text, at) & (offsets.length - 1)] = at + 1;
  }
  return { text, offsets };
}

/** Splits text into literals and references to a dictionary. */
export function toParts(text: string, { text: known, offsets }: Dictionary): Part[] {
  const parts: Part[] = [];
  let done = 0;
  for (let at = 0; at + WINDOW <= text.length;) {
    const shift = offsets[hashAt(text, at) & (offsets.length - 1)]! - 1 - at;
    let start = at, end = at;
    if (at + shift >= 0) {
      const first = Math.max(done, -shift), last = Math.min(text.length, known.length - shift);
      while (end < last && text.charCodeAt(end) === known.charCodeAt(end + shift)) end++;
      while (start > first && text.charCodeAt(start - 1) === known.charCodeAt(start - 1 + shift)) {
        start--;
      }
    }
    if (end === at || end - start < SHORTEST) {
      at += WINDOW;
      continue;
    }
    if (start > done) parts.push(text.slice(done, start));
    parts.push([start + shift, end - start]);
    at = done = end;
  }
  if (done < text.length) parts.push(text.slice(done));
  return parts;
}

/**
 * Does the reverse of `toParts`. Given the parts that make `text` out of `known`, it returns
 * parts that make `known` out of `text`. This is much faster than indexing `text`.
 */
export function invertParts(
  parts: Part[],
  { text, known }: { text: string; known: string },
): Part[] {
  const matches: { start: number; end: number; shift: number }[] = [];
  let at = 0;
  for (const part of parts) {
    if (typeof part !== "string") {
      matches.push({ start: part[0], end: part[0] + part[1], shift: at - part[0] });
    }
    at += lengthOf(part);
  }

  const inverse: Part[] = [];
  let done = 0;
  function fillUpTo(end: number): void {
    if (end === done) return;
    const gap = known.slice(done, end);
    const found = gap.length < WINDOW ? -1 : text.indexOf(gap);
    inverse.push(found < 0 ? gap : [found, gap.length]);
  }
  for (let { start, end, shift } of matches.sort((a, b) => a.start - b.start)) {
    if (end <= done) continue;
    start = Math.max(start, done);
    // The match may go further back, over text that `toParts` had already found elsewhere.
    while (start > done && known.charCodeAt(start - 1) === text.charCodeAt(start - 1 + shift)) {
      start--;
    }
    fillUpTo(start);
    inverse.push([start + shift, end - start]);
    done = end;
  }
  fillUpTo(known.length);
  return compact(inverse);
}

/** Writes parts in the form that the shell reads, in which a range counts from the one before. */
export function toPieces(parts: Part[]): Piece[] {
  let end = 0;
  return compact(parts).map((part) => {
    if (typeof part === "string") return part;
    const skip = part[0] - end;
    end = part[0] + part[1];
    return [skip, part[1]];
  });
}

/** Counts the characters that parts spell out, and don't refer to. */
export function literalLength(parts: Part[]): number {
  return parts.reduce((sum, it) => sum + (typeof it === "string" ? it.length : 0), 0);
}

/** Drops empty parts, and joins each range to the one before if it starts where that ends. */
function compact(parts: Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts.filter(lengthOf)) {
    const last = joined.at(-1);
    if (Array.isArray(last) && Array.isArray(part) && last[0] + last[1] === part[0]) {
      joined[joined.length - 1] = [last[0], last[1] + part[1]];
    } else joined.push(part);
  }
  return joined;
}

/**
 * Returns the parts of the first sample that all the others have too. Each part is cut back to the
 * markup around it, so that two titles that happen to start alike don't affect the result.
 */
export function commonText([first, ...others]: string[]): string {
  let parts = [first!];
  for (const other of others.map(createDictionary)) {
    parts = parts.flatMap((part) => matchedText(part, other));
  }
  return parts.map((it) => BETWEEN_BOUNDARIES.exec(it)?.[0] ?? "")
    .filter((it) => it.length >= SHORTEST).join("");
}

/** Returns the substrings of `text` that also occur in the dictionary, except for short ones. */
export function matchedText(text: string, dictionary: Dictionary): string[] {
  const runs = [""];
  for (const part of toParts(text, dictionary)) {
    if (typeof part === "string") runs.push("");
    else runs.push(runs.pop() + dictionary.text.slice(part[0], part[0] + part[1]));
  }
  return runs.filter(Boolean);
}

function lengthOf(part: Part): number {
  return typeof part === "string" ? part.length : part[1];
}

function hashAt(text: string, at: number): number {
  let hash = 0;
  for (let index = at; index < at + WINDOW; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return hash ^ (hash >>> 15);
}
