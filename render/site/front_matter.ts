import { type Data, isPlainObject } from "../data.ts";
import { SiteError } from "../site_error.ts";
import { parseYaml } from "./parse_yaml.ts";

/** A file, split at the end of its front matter. */
export interface Parts {
  data: Data;
  /** What follows the front matter. */
  text: string;
  /** How many lines stand above `text`. */
  lineOffset: number;
}

/** Splits a file's text into its front matter and the rest. */
export function splitFrontMatter(whole: string, file: string): Parts {
  if (!/^---[ \t]*\r?\n/.test(whole)) return { data: {}, text: whole, lineOffset: 0 };
  const match = /^---[ \t]*\r?\n((?:.*\r?\n)*?)---[ \t]*(?:\r?\n|$)/.exec(whole);
  if (!match) {
    throw new SiteError("The front matter never ends.", {
      file,
      line: 1,
      hint: "Close it with a line that holds only ---.",
    });
  }
  let data: unknown;
  try {
    data = parseYaml(match[1]!) ?? {};
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    throw new SiteError(error.message, { ...error, file, line: (error.line ?? 0) + 1 });
  }
  if (!isPlainObject(data)) {
    throw new SiteError("The front matter is not a set of keys and values.", {
      file,
      line: 2,
      hint: "Write each line as `key: value`.",
    });
  }
  return { data, text: whole.slice(match[0].length), lineOffset: match[0].split("\n").length - 1 };
}

/** The line of a file's front matter that sets a top-level key, if one does. */
export function lineOfKey(whole: string, key: string): number | undefined {
  const index = whole.split("\n").findIndex((line) => line.trimStart().startsWith(`${key}:`));
  return index < 0 ? undefined : index + 1;
}
