/** Puts a saved page into an index, where what changed is nothing that indexing read. */

import { relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Data } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import { folderOf } from "../registry/folders.ts";
import { pageDate } from "../source/page_date.ts";
import type { Indexing, IndexWatcher } from "./indexing.ts";
import { Item } from "./item.ts";
import type { Page } from "./page.ts";
import type { Routes } from "./routes.ts";

/** Stand for a page's body, and for all of its source, among the keys that were read. */
const [BODY, ALL] = [Symbol("body"), Symbol("all")];

/** The cascade reads these before a page's data can be watched. */
const CASCADE_KEYS = ["layout", "tags", "date", "templateEngineOverride", "page"];

/**
 * Puts a file's new text into an index that nothing has been rendered from. It gives false where
 * indexing read what has changed, and the index is then of no use.
 */
export type EditPage = (file: string) => Promise<boolean>;

/** Watches one indexing, and then gives the editor of its pages. */
export interface PageEditor extends IndexWatcher {
  finish(routes: Routes): EditPage;
}

/** Notes which texts of each page's front matter, and whose bodies, are read while a site is indexed. */
export function createPageEditor({ registry, templates }: Indexing): PageEditor {
  /** By a page's data, the keys that are still unread. */
  const unread = new Map<Data, Set<PropertyKey>>();
  const items = new Map<Data, Item>();
  const restorers: (() => void)[] = [];
  const aliases = Object.entries(registry.dataAliases ?? {}).flat();

  function watch(owner: Data, key: string, onRead: () => void): void {
    let value = owner[key];
    const get = (): unknown => (onRead(), value);
    const set = (given: unknown): void => void (value = given);
    Object.defineProperty(owner, key, { get, set, enumerable: true, configurable: true });
    restorers.push(() => {
      if (Object.getOwnPropertyDescriptor(owner, key)?.get !== get) return;
      Reflect.defineProperty(owner, key, { value, writable: true });
    });
  }

  async function edit(page: Page): Promise<boolean> {
    const { data, template: old } = page;
    const free = unread.get(data);
    if (!free?.has(ALL)) return false;
    const template = await templates.read(
      relative(folderOf(registry, "input"), old.file).replaceAll(sep, "/"),
    );
    const keys = Object.keys(template.data);
    if (!isDeepStrictEqual(keys, Object.keys(old.data))) return false;
    const changed = keys.filter((key) => !isDeepStrictEqual(template.data[key], old.data[key]));
    const isFree = (key: string): boolean =>
      free.has(key) && data[key] === old.data[key] && typeof template.data[key] === "string";
    if (!changed.every(isFree)) return false;
    const isBodyFree = free.has(BODY) && data.page.rawInput === old.text;
    if (template.text !== old.text && !isBodyFree) return false;
    // A date may come from the file's own times.
    if (Number(pageDate(registry, { template, data })) !== Number(data.page.date)) return false;

    page.template = template;
    for (const key of changed) data[key] = template.data[key];
    for (const holder of isBodyFree ? [data.page, items.get(data) ?? {}] : []) {
      holder.rawInput = template.text;
    }
    return true;
  }

  return {
    drafted({ template, data }) {
      if (data.pagination) return;
      const keys = Object.keys(template.data).filter((key) =>
        typeof data[key] === "string" && !CASCADE_KEYS.includes(key) && !aliases.includes(key)
      );
      const free = new Set<PropertyKey>([...keys, ALL]);
      // A preprocessor is given the body.
      if (registry.preprocessors.size === 0) free.add(BODY);
      unread.set(data, free);
      for (const key of keys) watch(data, key, () => free.delete(key));
      watch(data.page, "rawInput", () => free.delete(BODY));
    },
    listed({ data }, list) {
      const free = unread.get(data);
      // The item takes a copy of the body, which is then watched in its turn.
      const wasFree = free?.has(BODY);
      const item = list();
      if (!free) return;
      if (wasFree) free.add(BODY);
      items.set(data, item);
      watch(item, "rawInput", () => free.delete(BODY));
      const get = (): Data => (free.delete(ALL), Reflect.get(Item.prototype, "template", item));
      Object.defineProperty(item, "template", { get, configurable: true });
      restorers.push(() => Reflect.deleteProperty(item, "template"));
    },
    finish(routes) {
      for (const restore of restorers.splice(0)) restore();
      const pages = new Map<string, Page[]>();
      const layouts = new Set<string>();
      for (const route of routes.values()) {
        if (route.kind !== "page") continue;
        remember(pages, route.page.template.file, () => []).push(route.page);
        for (const { file } of route.page.layouts) layouts.add(file);
      }
      return async (file) => {
        const [page, second] = pages.get(file) ?? [];
        return page !== undefined && !second && !layouts.has(file) && await edit(page);
      };
    },
  };
}
