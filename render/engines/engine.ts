import type { Body, Registry } from "../registry/registry.ts";
import type { Data, Loose } from "../base/data.ts";
import type { Engines } from "./engines.ts";

/** Text to compile, and where it came from. */
export interface Source {
  text: string;
  /** The absolute path of the file that holds the text. */
  file: string;
  /** The same file as templates see it: `./src/about.md`. */
  inputPath: string;
  /** How many lines of the file stand above the text, such as those of its front matter. */
  lineOffset: number;
  /** The language that it is written in first, where a site's own Markdown decides on that. */
  writtenIn?: string | Language;
  /** Whether Markdown is to come out without a paragraph around it. */
  inline?: boolean;
  /** What a JavaScript template that is not on disk would have exported. */
  exports?: Loose;
}

/** A compiled template. It gives undefined where the page is to have no output. */
export type Render = (data: Data) => Body | undefined | Promise<Body | undefined>;

/** A language's library, set up for one site. It throws a `SiteError` for a template's fault. */
export interface Engine {
  compile(source: Source): Render | Promise<Render>;
  /** Drops the includes that it has read. */
  reset?(): void;
}

/** What is known of a template language before its library is loaded. */
export interface Language {
  load(registry: Registry, engines: Engines): Promise<Engine>;
  /** Whether text would come out unchanged, so that the library need not be loaded for it. */
  isPlain?(text: string, registry: Registry): boolean;
  /** Whether `{{ name }}` is sure to print a variable, whatever the config has done. */
  printsVariables?(registry: Registry): boolean;
  /** Hears of text that will probably be compiled, and may start on it. */
  expect?(source: Source): void;
  /** How to render a string in a page's data. Default: as a template in this language. */
  inline?(text: string): { text: string; language: string };
  /** Takes over permalinks. It is given undefined for a page that names none. */
  permalink?(permalink: unknown, page: { source: Source; data: Data }): Promise<unknown>;
  /** Data that a file holds other than as front matter. */
  dataOf?(source: Source, registry: Registry): Promise<Data | undefined>;
  /** Whether its files are read as text, with front matter. Default: true. */
  readsText?: boolean;
  /** Whether its pages get layouts. Default: true. */
  usesLayouts?: boolean;
  /** Whether a compiled template may render several pages. Default: true. */
  reusable?: boolean;
  /** The extension of the output where a page names no permalink. Default: `html`. */
  outputExtension?: string;
  /** The language that this extension is another name for. */
  aliasOf?: string;
  /** Whether it comes from `addExtension`. */
  custom?: boolean;
}

/** Runs the site's `amendLibrary` functions on a library. */
export async function amendLibrary(
  registry: Registry,
  { language, library }: { language: string; library: unknown },
): Promise<void> {
  for (const amendment of registry.libraryAmendments) {
    if (amendment.language === language) await amendment.amend(library);
  }
}

/** Whether a language's library is ours and unamended: as far as one text goes, or else at all. */
export function isStock(
  { libraries, libraryAmendments }: Registry,
  { language, text }: { language: string; text?: string },
): boolean {
  return !libraries.has(language) &&
    !libraryAmendments.some((it) =>
      it.language === language && (text === undefined || it.affects(text))
    );
}
