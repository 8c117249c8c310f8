import { SiteError } from "../base/site_error.ts";
import type { Routing } from "../registry/route_rules.ts";
import { placeOfKey } from "../source/templates.ts";
import { groupOf, postsOf } from "./group_clashes.ts";
import type { Page } from "./page.ts";

// server/ comes to this floor by this file alone.
export { anonymousRequest, type Asked, dynamicOf, type PageRequest } from "./dynamic.ts";
export { isDynamic, type Page } from "./page.ts";

/** The output paths of the page for a URL that doesn't exist, in order of preference. */
export const NOT_FOUND_PATHS = ["404.html", "404/index.html"];

/** What answers for one output path. */
export type Route =
  | { kind: "page"; path: string; page: Page }
  /** A file that is served as it is, by its absolute path. */
  | { kind: "copy"; path: string; file: string }
  /** An old URL of a page, which is now at the URL path `to`. */
  | { kind: "redirect"; path: string; to: string }
  /** A page that could not be indexed. It fails alone, so that the others keep working. */
  | { kind: "broken"; path: string; error: SiteError };

/** The route table: by output path, such as `about/index.html`. */
export type Routes = Map<string, Route>;

/** Adds a page to the table. Where another has its URL, that URL is broken. */
export function addPageRoute(routes: Routes, page: Page): void {
  const { path, template } = page;
  if (!path) return;
  const taken = routes.get(path);
  if (taken?.kind === "broken" || taken && isFallback(page)) return;
  if (taken?.kind !== "page" || isFallback(taken.page)) {
    return void routes.set(path, { kind: "page", path, page });
  }
  const other = taken.page.template;
  const place = [template, other].map((it) => placeOfKey(it, "permalink")).find((it) => it.line);
  const error = new SiteError(
    `Two pages have the URL ${page.url}: ${nameOf(taken.page)} and ${nameOf(page)}.`,
    {
      ...place ?? { file: template.file, line: 1 },
      hint: hintFor(taken.page, page),
    },
  );
  routes.set(path, { kind: "broken", path, error });
}

/** Whether a page gives way to a copy with its output path. Where one may, the site is told. */
export function losesToCopy(
  { path, template }: Page,
  { routes, registry }: { routes: Routes; registry: Routing },
): boolean {
  if (!registry.copiesOutrankPages || !path || routes.get(path)?.kind !== "copy") return false;
  // Eleventy writes both at once. A compiler of the site's own takes long enough to come last.
  const loses = !registry.languages.get(template.format)?.custom;
  const winner = loses ? "copy" : "page";
  registry.warn(
    new SiteError(`This page and a copy are both written to /${path}. The ${winner} wins.`, {
      file: template.file,
      hint: "Leave the file out of the copy, or the page out with `config.ignores.add`.",
    }),
  );
  return loses;
}

/**
 * Adds a fault to the table, where the export will find it. One that has no path of its own goes
 * under a key that no request can spell.
 */
export function addBrokenRoute(
  routes: Routes,
  { path, error }: { path?: string; error: SiteError },
): void {
  const key = path && !routes.has(path) ? path : `//${routes.size}`;
  routes.set(key, { kind: "broken", path: key, error });
}

/** Whether a page is a plugin's, such as a feed, and gives way to the site's own file. */
function isFallback({ template, data }: Page): boolean {
  return template.virtual && data.slinkitFallback === true;
}

function nameOf(page: Page): string {
  const { template, pageNumber } = page;
  if (pageNumber === undefined) return template.inputPath;
  const [group] = groupOf(page.data) ?? [];
  return `${template.inputPath} (page ${pageNumber}${
    group ? ` of "${group}"${postsOf(page)}` : ""
  })`;
}

function hintFor(first: Page, second: Page): string {
  if (first.template !== second.template) {
    return "Give one of them another `permalink`, or rename its file.";
  }
  return groupOf(first.data)?.[0] === groupOf(second.data)?.[0]
    ? "Make the `permalink` differ for each page, such as by `pagination.pageNumber`."
    : "Spell the two alike in those posts, or rename one. Where they differ by a sign or a " +
      "script, config.setWholeSlugs(true) gives each a URL of its own.";
}
