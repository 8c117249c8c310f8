import type { Body, Data } from "../base/data.ts";
import type { Run } from "../registry/run.ts";
import { itemTemplate } from "./item_template.ts";
import type { Page } from "./page.ts";

/** Gives a page's content at once, or arranges for the render that asked to run again with it. */
export type PeekContent = (page: Page) => Body | undefined;

/** What the items of one site share. */
export interface ItemSite {
  peek: PeekContent;
  registry: Run;
}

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
  readonly #site: ItemSite;
  #replaced?: Body;

  /** Own properties, because Liquid reads no others. */
  static readonly #content: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: Item) {
      return this.#replaced ?? this.#site.peek(this.#page);
    },
    set(this: Item, content: Body) {
      this.#replaced = content;
    },
  };

  constructor(page: Page, site: ItemSite) {
    const facts = page.data.page;
    this.#page = page;
    this.#site = site;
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

  /** What sites use of Eleventy's internal template object. */
  get template(): Data {
    return itemTemplate(this.#page, this.#site.registry);
  }
}
