import { posix } from "node:path";
import type { Registry } from "../config/registry.ts";
import type { Engines } from "../engines/engines.ts";
import { SiteError } from "../site_error.ts";
import type { Page } from "./page.ts";
import { placeOfKey, type TemplatePaths } from "./templates.ts";

/** Where a page is written and served. */
export type Location = Pick<Page, "url" | "path">;

/** The output path of a template that names no permalink: `about.md` is `about/index.html`. */
export function defaultPath(registry: Registry, { id, format }: TemplatePaths): string {
  const extension = registry.languages.get(format)?.outputExtension ?? "html";
  if (extension !== "html") return `${id}.${extension}`;
  const [folder, name] = [posix.dirname(id), posix.basename(id)];
  const isIndex = name === "index" || name === posix.basename(folder);
  return posix.join(isIndex ? folder : id, "index.html");
}

/** The URL path of an output path. */
export function urlOfPath(path: string): string {
  return `/${path}`.replace(/\/index(\.html|\/)?$/, "/");
}

/** Works out a page's location from its `permalink`, which may be a template or a function. */
export async function locate(
  { template, syntax, data }: Pick<Page, "template" | "syntax" | "data">,
  { registry, engines }: { registry: Registry; engines: Engines },
): Promise<Location> {
  let link = data.permalink ?? defaultPath(registry, template);
  if (typeof link === "function") link = await link(data);
  else if (typeof data.permalink === "string" && /\{[{%]/.test(link)) {
    const languages = syntax.filter((name) => name !== "md");
    link = await (await engines.compile({ ...template, text: link }, languages))(data);
  }
  if (link === false || link === "") return { url: false, path: false };
  const path = typeof link === "string" &&
    posix.normalize(link.replace(/\/$/, "/index.html").replace(/^\/+/, ""));
  if (!path || path === ".." || path.startsWith("../")) {
    throw new SiteError(`The permalink "${link}" is not a path inside the output folder.`, {
      ...placeOfKey(template, "permalink"),
      hint: "Give a path such as /about/, or false for a page with no output.",
    });
  }
  return { url: urlOfPath(path), path };
}
