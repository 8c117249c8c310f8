import { posix } from "node:path";
import type { Registry } from "../config/registry.ts";
import type { Data } from "../data.ts";
import { type Engines, syntaxOf } from "../engines/engines.ts";
import type { Chain } from "./layout_chain.ts";
import type { Page } from "./page.ts";
import { pageDate } from "./page_date.ts";
import { locate } from "./permalink.ts";
import type { Template } from "./templates.ts";

/** A template with its layouts and its cascaded data, before it has any URL. */
export interface Draft {
  template: Template;
  chain: Chain;
  data: Data;
}

/** The pages of one template: none where a preprocessor drops it. */
export async function makePages(
  { template: source, chain, data }: Draft,
  { registry, engines }: { registry: Registry; engines: Engines },
): Promise<Page[]> {
  const syntax = syntaxOf(registry, source.format, data.templateEngineOverride);
  data.page = { ...data.page, ...fileFacts(registry, source), templateSyntax: syntax.join(",") };
  data.page.date = pageDate(registry, { template: source, data });

  const text = await preprocess(registry, { template: source, data });
  if (text === false) return [];
  const template = text === source.text ? source : { ...source, text };
  data.page.rawInput = text;

  const { url, path } = await locate({ template, syntax, data }, { registry, engines });
  data.page.url = url;
  data.page.outputPath = path && registry.dirs.output + path;
  const dropsRoot = chain.implicitRoot && path && !/\.html?$/.test(path);
  const layouts = dropsRoot ? chain.layouts.slice(0, -1) : chain.layouts;
  return [{ template, syntax, layouts, data, url, path }];
}

function fileFacts(registry: Registry, { id, inputPath, format }: Template): Data {
  const undated = (name: string): string => name.replace(/^.*?\d{4}-\d{2}-\d{2}-/, "");
  const folder = posix.dirname(`/${id}`);
  const name = undated(posix.basename(id));
  return {
    inputPath,
    fileSlug: name === "index" ? undated(posix.basename(folder)) : name,
    filePathStem: posix.join(folder, name),
    outputFileExtension: registry.languages.get(format)?.outputExtension ?? "html",
  };
}

async function preprocess(
  registry: Registry,
  { template: { inputPath, text }, data }: { template: Template; data: Data },
): Promise<string | false> {
  for (const { extensions, call } of registry.preprocessors.values()) {
    const applies = extensions.some((it) =>
      it === "*" || inputPath.endsWith(it.replace(/^\.?/, "."))
    );
    if (!applies) continue;
    const result = await call.call({ inputPath }, data, text);
    if (result === false) return false;
    text = result || text;
  }
  return text;
}
