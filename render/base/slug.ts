/** A run of letters that a transliteration may not know, with their marks. */
const FOREIGN = /(?:[^\P{L}\p{ASCII}]\p{M}*)+/gu;

/** Signs that tell one name from another: C++, C# and .NET from C and NET. */
const SIGNS: [RegExp, string][] = [
  [/(?<=[\p{L}\d]\+*)\+(?!\p{L})/gu, " plus "],
  [/(?<=\p{L})[#♯](?![\p{L}])/gu, " sharp "],
  [/(?<![^\s/(])\.(?=\p{L})/gu, " dot "],
];

const PICTURES = /\p{Extended_Pictographic}|\p{Regional_Indicator}/gu;

/** A file's name may have 255, and a letter of many scripts takes three. */
const MAX_BYTES = 200;

/** Writes text in ASCII, and drops what it can't. */
export type Transliterate = (text: string) => string;

/** Whether a transliteration drops any of a text's letters. */
export function losesLetters(text: string, transliterate: Transliterate): boolean {
  return (text.match(FOREIGN) ?? []).some((run) => isLost(run, transliterate));
}

/**
 * A slug that keeps all that a text says: words of a script that has no transliteration stay as they
 * are, and signs are spelled out. Only a blank text gives an empty one.
 */
export function wholeSlug(given: string, transliterate: Transliterate): string {
  const text = given.normalize();
  const spelled = SIGNS.reduce((all, [sign, word]) => all.replace(sign, word), text);
  const words = losesLetters(text, transliterate)
    ? spelled.toLowerCase().replace(/['’]/g, "").split(/[^\p{L}\p{M}\p{N}]+/u)
      .map((word) => losesLetters(word, transliterate) ? word : transliterate(word))
    : [transliterate(spelled)];
  const codes = (): string[] =>
    [...text.replace(/\s/g, "")].map((sign) => sign.codePointAt(0)!.toString(16));
  const slug = words.filter(Boolean).join("-") || text.match(PICTURES)?.join("") ||
    codes().join("-");
  const { read } = new TextEncoder().encodeInto(slug, new Uint8Array(MAX_BYTES));
  return slug.slice(0, read).replace(/-$/, "");
}

function isLost(run: string, transliterate: Transliterate): boolean {
  // Between two letters, one that is dropped leaves a hyphen. One with no sound leaves nothing.
  return [...run.replace(/\p{M}/gu, "")].some((letter) => transliterate(`a${letter}a`) === "a-a");
}
