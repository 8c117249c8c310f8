/**
 * Each sign is swapped for one character that no text has, so that lines and columns stay. They are
 * not those of untrusted/masks.ts, and none of these signs is markup in HTML or Markdown.
 */
const SIGNS = "{}%";
const STAND_INS = "\uFFF9\uFFFA\uFFFB";

/** Hides the signs at these offsets from a template language. */
export function hideSigns(text: string, offsets: number[]): string {
  const signs = text.split("");
  for (const at of offsets) signs[at] = STAND_INS[SIGNS.indexOf(signs[at]!)] ?? signs[at]!;
  return signs.join("");
}

/** Puts them back, once the language has run. */
export function showSigns(text: string): string {
  return text.replace(/[\uFFF9-\uFFFB]/g, (it) => SIGNS[STAND_INS.indexOf(it)]!);
}
