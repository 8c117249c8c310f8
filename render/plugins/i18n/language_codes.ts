import { createRequire } from "node:module";
import { remember } from "../../memo.ts";

/** Finds and swaps language codes, such as `de` or `en-us`, among the steps of a path. */
export interface LanguageCodes {
  isCode(step: string | undefined): boolean;
  /** The first step of a path that is a code. */
  inPath(path: string): string | undefined;
  /** The code that a URL starts with. */
  ofUrl(url: unknown): string | undefined;
  /** A path with its first code replaced. */
  swap(path: string, code: string): string;
  /** What a language calls itself. */
  nativeName(code: string): string;
}

/** Loads the lists of languages. */
export function languageCodes(): LanguageCodes {
  const require = createRequire(import.meta.url);
  const languages = require("iso-639-1");
  const known = new Map<string, boolean>();
  const language = (code: string): string => code.split("-")[0]!;
  const isCode = (step = ""): boolean =>
    remember(known, step, () =>
      languages.validate(language(step)) &&
      (step.length === 2 || require("bcp-47-normalize").bcp47Normalize(step) !== ""));
  return {
    isCode,
    inPath: (path) => path.split("/").find(isCode),
    ofUrl: (url) => typeof url === "string" ? url.split("/").slice(1, 2).find(isCode) : undefined,
    swap(path, code) {
      const steps = path.split("/");
      const index = steps.findIndex(isCode);
      return index < 0 ? path : steps.with(index, code).join("/");
    },
    nativeName: (code) => languages.getNativeName(language(code)),
  };
}
