import { posix } from "node:path";
import { type Data, isPlainObject } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import { SiteError, toSiteError } from "../base/site_error.ts";
import { tagsOf } from "../data/tags.ts";
import type { Routing } from "../registry/route_rules.ts";
import { byDateAndPath, createCollectionApi } from "./collection_api.ts";
import { Item, type PeekContent } from "./item.ts";
import type { Page } from "./page.ts";

/** A site's collections, while they are being built. */
export interface Collections {
  /** What templates see as `collections`. */
  values: Data;
  /** The faults of the config's functions. Each also breaks the pages that read its collection. */
  errors: SiteError[];
  add(page: Page): Item;
  /** Makes a collection, the config's or else a tag's, from the pages that were added so far. */
  build(name: string): Promise<void>;
  /** Whether one of the config's is empty, and would not be with the pages that came after it. */
  cameTooEarly(name: string): Promise<boolean>;
}

/** Collections with no pages yet. */
export function createCollections(registry: Routing, peek: PeekContent): Collections {
  const values: Data = {};
  const errors: SiteError[] = [];
  const items: Item[] = [];
  const tagged = new Map<string, Item[]>();
  const site = { peek, registry };
  const api = createCollectionApi(items, registry.takesAbsoluteGlobs ? registry.root : undefined);
  /** By the name of an empty collection, how many items there were when it was made. */
  const emptyAt = new Map<string, number>();
  const precompiled = registry.precompiledCollections;

  // A tag may have any name, such as `__proto__`.
  const define = (name: string, property: PropertyDescriptor): void =>
    void Object.defineProperty(values, name, { enumerable: true, configurable: true, ...property });

  async function valueOf(name: string): Promise<unknown> {
    const build = registry.collections.get(name);
    if (build) return lendContent(await build(api), items);
    return name === "all" ? api.getAllSorted() : tagged.get(name)?.toSorted(byDateAndPath) ?? [];
  }

  return {
    values,
    errors,
    add(page) {
      const item = new Item(page, site);
      items.push(item);
      for (const tag of tagsOf(page.data)) remember(tagged, tag, () => []).push(item);
      return item;
    },
    async build(name) {
      try {
        const value = await valueOf(name);
        if (registry.collections.has(name) && isEmpty(value)) emptyAt.set(name, items.length);
        if (registry.warnsOfUnsortedLists && isUnsorted(value, items)) {
          registry.warn(
            new SiteError(
              `The collection "${name}" is in the order in which its files were read.`,
              {
                file: registry.configFile,
                hint:
                  "That order may differ from Eleventy's. If it shows, start from getAllSorted().",
              },
            ),
          );
        }
        const givesWay = name === "all" || !Array.isArray(value) || value.length === 0;
        const given = givesWay && Object.hasOwn(precompiled, name);
        define(name, { value: given ? precompiled[name] : value, writable: true });
      } catch (thrown) {
        const cause = toSiteError(thrown, registry.configFile ?? registry.root);
        const message = `The collection "${name}" failed: ${cause.message}`;
        const error = new SiteError(message, { ...cause, cause: thrown });
        errors.push(error);
        define(name, {
          get() {
            throw error;
          },
        });
      }
    },
    async cameTooEarly(name) {
      if ((emptyAt.get(name) ?? Infinity) >= items.length) return false;
      // The function has had its real run. A fault in this one is no fault of the site's.
      return !isEmpty(await valueOf(name).catch(() => []));
    },
  };
}

/** Whether a list has pages of several folders, in the order of indexing and not by date. */
function isUnsorted(list: unknown, items: Item[]): boolean {
  if (!Array.isArray(list) || list.length < 3 || !list.every((it) => it instanceof Item)) {
    return false;
  }
  if (list.every((item, index) => index === 0 || byDateAndPath(list[index - 1]!, item) <= 0)) {
    return false;
  }
  let found = 0;
  for (const item of items) if (item === list[found]) found++;
  return found === list.length && new Set(list.map((it) => posix.dirname(it.inputPath))).size > 1;
}

function isEmpty(value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : Object.keys(value ?? {}).length === 0;
}

/** Gives `templateContent` to objects that stand for a page by its `inputPath`, as Eleventy does. */
function lendContent(collection: unknown, items: Item[]): unknown {
  if (!Array.isArray(collection)) return collection;
  const standIns = collection.filter((it) => isPlainObject(it) && "inputPath" in it);
  if (standIns.length === 0) return collection;
  const keyOf = ({ inputPath, pageNumber }: Data): string => `${pageNumber ?? 0} ${inputPath}`;
  const byKey = new Map(items.map((item) => [keyOf(item), item]));
  for (const standIn of standIns) {
    const item = byKey.get(keyOf(standIn));
    if (!item) continue;
    const property = { enumerable: true, configurable: true, get: () => item.templateContent };
    Reflect.defineProperty(standIn, "templateContent", property);
  }
  return collection;
}
