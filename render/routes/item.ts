import type { Body, Data } from "../base/data.ts";
import type { Page } from "./page.ts";

/** Gives a page's content at once, or arranges for the render that asked to run again with it. */
export type PeekContent = (page: Page) => Body | undefined;

/** A page as collections hold it. A class, so that thousands of items share their accessors. */
export class Item {
  /** The source below the front matter. */
  rawInput: string;
  /** Its place among the pages of a paginated template, from 0. */
  declare pageNumber?: number;
  /** Which group of a paginated template it is in. */
  groupNumber: number;
  /** All of the page's data. */
  data: Data;
  /** The same as `data.page`. */
  page: Data;
  inputPath: string;
  fileSlug: string;
  filePathStem: string;
  date: Date;
  outputPath: string | false;
  url: string | false;
  /** The rendered page without its layouts. It is rendered when a template first reads it. */
  declare templateContent: string;
  /** The same as `templateContent`. */
  declare content: string;

  readonly #page: Page;
  readonly #peek: PeekContent;
  #replaced?: Body;

  /** Own properties, because Liquid reads no others. */
  static readonly #content: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: Item) {
      return this.#replaced ?? this.#peek(this.#page);
    },
    set(this: Item, content: Body) {
      this.#replaced = content;
    },
  };

  constructor(page: Page, peek: PeekContent) {
    const facts = page.data.page;
    this.#page = page;
    this.#peek = peek;
    this.rawInput = facts.rawInput;
    if (page.pageNumber !== undefined) this.pageNumber = page.pageNumber;
    this.groupNumber = page.groupNumber ?? 0;
    this.data = page.data;
    this.page = facts;
    this.inputPath = facts.inputPath;
    this.fileSlug = facts.fileSlug;
    this.filePathStem = facts.filePathStem;
    this.date = facts.date;
    this.outputPath = facts.outputPath;
    this.url = facts.url;
    Object.defineProperty(this, "templateContent", Item.#content);
    Object.defineProperty(this, "content", Item.#content);
  }

  /** The little of Eleventy's internal template object that sites are known to use. */
  get template(): Data {
    const { inputPath, fileSlug, filePathStem } = this;
    const { text, data } = this.#page.template;
    return {
      inputPath,
      fileSlugStr: fileSlug,
      filePathStem,
      read: () => Promise.resolve({ content: text, data, excerpt: data.page?.excerpt }),
    };
  }
}
