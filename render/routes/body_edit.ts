import { relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Data } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import { folderOf } from "../registry/folders.ts";
import { pageDate } from "../source/page_date.ts";
import type { Indexing } from "./indexing.ts";
import type { Item } from "./item.ts";
import type { Page } from "./page.ts";
import type { Routes } from "./routes.ts";

/**
 * Puts a file's new text into an index that nothing has been rendered from. It gives false where
 * more than a page's body has changed, and the index is then of no use.
 */
export type EditBody = (file: string) => Promise<boolean>;

/** An editor of an index's pages, unless their data may have been worked out from their bodies. */
export function bodyEditor(
  routes: Routes,
  { registry, templates }: Indexing,
): EditBody | undefined {
  const pages = new Map<string, Page[]>();
  const layouts = new Set<string>();
  for (const route of routes.values()) {
    if (route.kind !== "page") continue;
    remember(pages, route.page.template.file, () => []).push(route.page);
    for (const { file } of route.page.layouts) layouts.add(file);
  }
  const all = [...pages.values()].flat();
  const listed: Item[] = all[0]?.data.collections?.all ?? [];
  if ([...all, ...listed].some(({ data }) => mayReadBodies(data))) return undefined;
  const items = new Map(listed.map((item) => [item.data, item]));

  return async (file) => {
    const [page, second] = pages.get(file) ?? [];
    if (!page || second || layouts.has(file)) return false;
    const { data } = page;
    const item = items.get(data);
    if (!item && data.eleventyExcludeFromCollections !== true) return false;
    const template = await templates.read(
      relative(folderOf(registry, "input"), file).replaceAll(sep, "/"),
    );
    if (!isDeepStrictEqual(template.data, page.template.data)) return false;
    // A date may come from the file's own times.
    if (Number(pageDate(registry, { template, data })) !== Number(data.page.date)) return false;
    page.template = template;
    data.page.rawInput = template.text;
    if (item) item.rawInput = template.text;
    return true;
  };
}

function mayReadBodies(
  { eleventyComputed, eleventyDataSchema, pagination, permalink }: Data,
): boolean {
  const isPlain = typeof permalink === "string"
    ? !/rawInput|\.template\b/.test(permalink)
    : !permalink;
  return !isPlain || Boolean(eleventyComputed || eleventyDataSchema || pagination?.before);
}
