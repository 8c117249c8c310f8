import { createRequire } from "node:module";

/** A tag by RFC 5646: language, extended languages, script, region, variants and extensions. */
const TAG =
  /^[a-z]{2}(-[a-z]{3}){0,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?(-([a-z\d]{5,8}|\d[a-z\d]{3}))*(-[a-z\d](-[a-z\d]{2,8})+)*$/i;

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
  const languages = createRequire(import.meta.url)("iso-639-1");
  const language = (code: string): string => code.split("-")[0]!;
  const isCode = (step = ""): boolean => TAG.test(step) && languages.validate(language(step));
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
