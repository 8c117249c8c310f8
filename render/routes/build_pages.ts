import type { Data } from "../base/data.ts";
import type { PageSource } from "../data/page_source.ts";
import type { Behavior } from "../registry/behavior.ts";
import type { Template } from "../source/templates.ts";
import type { Collections } from "./collections.ts";
import { indexOrder } from "./index_order.ts";
import type { Indexing } from "./indexing.ts";
import { Item } from "./item.ts";
import { earlyRead, warnOfLatePages } from "./late_pages.ts";
import { type Entry, makePages } from "./make_pages.ts";

/** What `buildPages` needs besides the templates and their data. */
export interface Building {
  project: Indexing;
  collections: Collections;
  /** Receives the error of a template that gave no pages, or of a collection. */
  fail(error: unknown, template?: Template): void;
}

/** Creates the pages of some templates and their collections, each after what it depends on. */
export async function buildPages(sources: PageSource[], building: Building): Promise<Entry[]> {
  const { project: { registry }, collections } = building;
  const entries = new Map<PageSource | string, Entry[]>();
  const pageless: PageSource[] = [];
  const order = registry.indexOrder ?? indexOrder;
  const declared = new Set(registry.collections.keys());
  const steps = order(sources, declared);
  const asRead = registry.readOrder &&
    order(registry.readOrder(sources), declared, (source) => registry.warn(earlyRead(source)));
  for (const step of asRead ?? steps) {
    if (typeof step === "string") {
      await collections.build(step);
      continue;
    }
    const made = await addPages(step, building);
    if (made?.length === 0) pageless.push(step);
    if (made) entries.set(step, made);
  }
  await warnOfLatePages(pageless, { registry, collections });
  // Pages render in the order of their paths. A home page that reverses a list is then early enough
  // for other pages' layouts to see that, as they do in Eleventy.
  return steps.flatMap((step) => entries.get(step) ?? []);
}

/** Creates one template's pages and adds them to the collections. A failure gives undefined. */
export async function addPages(
  source: PageSource,
  { project, collections, fail }: Building,
): Promise<Entry[] | undefined> {
  try {
    const made = await makePages(source, project);
    for (const [index, { page, error }] of made.entries()) {
      if (error || !joinsCollections(source.data, index, project.registry)) continue;
      const held = index === 0 && source.item as Item | undefined;
      const list = (): Item =>
        held ? collections.include(Item.point(held, page)) : collections.add(page);
      if (project.watcher) project.watcher.listed(page, list);
      else list();
    }
    return made;
  } catch (error) {
    return void fail(error, source.template);
  }
}

/** Whether a page joins collections. By default, only the first page of a pagination does. */
function joinsCollections(data: Data, index: number, { excludesFromAll }: Behavior): boolean {
  const excluded = data.eleventyExcludeFromCollections;
  if (excludesFromAll ? excluded : excluded === true) return false;
  return index === 0 || Boolean(data.pagination.addAllPagesToCollections);
}
