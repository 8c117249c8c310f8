import type { Registry } from "../config/registry.ts";
import type { Data } from "../data.ts";
import { remember } from "../memo.ts";
import { configData, globalData } from "./global_data.ts";
import { type Chain, createChainFinder } from "./layout_chain.ts";
import { createLocalData } from "./local_data.ts";
import { merge } from "./merge.ts";
import type { Template, Templates } from "./templates.ts";

/** Gives a page's layouts, and its data from every source but computed data. */
export type Cascade = (template: Template) => Promise<{ data: Data; chain: Chain }>;

/** Reads the global data. The cascade lays on it: layouts', folders', the page's own. */
export async function createCascade(
  registry: Registry,
  { templates, files }: { templates: Templates; files: ReadonlySet<string> },
): Promise<Cascade> {
  const declared = await configData(registry);
  const global = await globalData(registry, declared);
  const localData = createLocalData(registry, { files, argument: declared });
  const findChain = createChainFinder(registry, { templates, files });
  const lay = (base: Data, over: Data): Data =>
    registry.deepMerge ? merge(base, withTagList(over)) : { ...base, ...withTagList(over) };

  // Pages of one folder with one layout share all that lies under their own front matter.
  const bases = new Map<Data[], Map<Chain, Data>>();

  return async (template) => {
    const local = await localData(template.id);
    const chooser = [global, ...local, template.data].findLast((it) => it.layout !== undefined);
    const chain = await findChain(chooser?.layout, template);
    const base = remember(remember(bases, local, () => new Map()), chain, () => {
      const layouts = chain.layouts.map(({ data: { layout: _, ...data } }) => data).reverse();
      return [...layouts, ...local].reduce(lay, global);
    });
    return { data: lay(base, template.data), chain };
  };
}

/** Makes `tags` a list, so that a single tag joins those from other sources. */
function withTagList(data: Data): Data {
  if (!("tags" in data)) return data;
  const tags = typeof data.tags === "string" ? data.tags.split(",") : [data.tags ?? []].flat();
  return { ...data, tags: [...new Set(tags)].map(String) };
}
