import type { Body } from "../config/registry.ts";
import type { Data } from "../data.ts";
import { remember } from "../memo.ts";
import type { Page } from "./page.ts";

/** A page as collections list it. */
export interface Item {
  data: Data;
  page: Data;
  inputPath: string;
  fileSlug: string;
  filePathStem: string;
  rawInput: string;
  date: Date;
  url: string | false;
  outputPath: string | false;
  /** The page's own output, without its layouts. */
  readonly templateContent: Body | undefined;
  /** The same as `templateContent`. */
  readonly content: Body | undefined;
}

/** Gives a page's content at once, or arranges for the render that asked to run again with it. */
export type PeekContent = (page: Page) => Body | undefined;

/** The collection item for a page. */
export function toItem(page: Page, peek: PeekContent): Item {
  const { data } = page;
  const { inputPath, fileSlug, filePathStem, rawInput, date, url, outputPath } = data.page;
  return {
    data,
    page: data.page,
    inputPath,
    fileSlug,
    filePathStem,
    rawInput,
    date,
    url,
    outputPath,
    get templateContent() {
      return peek(page);
    },
    get content() {
      return peek(page);
    },
  };
}

/** `all` and one collection for each tag, each sorted by date and then by path. */
export function tagCollections(items: Item[]): Record<string, Item[]> {
  const sorted = items
    .filter((item) => item.data.eleventyExcludeFromCollections !== true)
    .sort((a, b) => a.date.getTime() - b.date.getTime() || (a.inputPath < b.inputPath ? -1 : 1));
  const collections = new Map<string, Item[]>([["all", []]]);
  for (const item of sorted) {
    for (const tag of new Set<string>(["all", ...item.data.tags ?? []])) {
      remember(collections, tag, () => []).push(item);
    }
  }
  return Object.fromEntries(collections);
}
