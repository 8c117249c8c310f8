import type { Body, Callback, Registry } from "../config/registry.ts";
import type { Helper } from "../config/template_registry.ts";
import type { Data, Loose } from "../data.ts";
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
}

/** A compiled template. It gives undefined where the page is to have no output. */
export type Render = (data: Data) => Body | undefined | Promise<Body | undefined>;

/** A language's library, set up for one site. It throws a `SiteError` for a template's fault. */
export interface Engine {
  compile(source: Source): Render | Promise<Render>;
}

/** What is known of a template language before its library is loaded. */
export interface Language {
  load(registry: Registry, engines: Engines): Promise<Engine>;
  /** Whether text would come out unchanged, so that the library need not be loaded for it. */
  isPlain?(text: string, registry: Registry): boolean;
  /** The extension of the output where a page names no permalink. Default: `html`. */
  outputExtension?: string;
}

/** The helpers that a language can call, the latest of each name and kind. */
export function helpersFor(registry: Registry, language: string): Helper[] {
  const latest = new Map<string, Helper>();
  for (const helper of registry.helpers) {
    if ((helper.language ?? language) !== language) continue;
    latest.set(`${helper.kind} ${helper.name}`, helper);
  }
  return [...latest.values()];
}

/** Calls a helper with the `this` that sites expect: `page`, `eleventy` and all data as `ctx`. */
export function callHelper(call: Callback, data: Data, args: unknown[]): Loose {
  return call.apply({ page: data.page, eleventy: data.eleventy, ctx: data }, args);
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
