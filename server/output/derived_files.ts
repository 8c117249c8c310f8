import type { Body } from "../../render/base/data.ts";
import { remember } from "../../render/base/memo.ts";
import type { Site } from "../../render/load_site.ts";
import type { FinishedPage } from "../../render/registry/registry.ts";
import { isDynamic, NOT_FOUND_PATHS, type Page } from "../../render/routes/routes.ts";

/** Where the pages of a derived folder come from. */
export interface PageSource {
  /** Whether someone who is not signed in gets a page. */
  isPublic(page: Page): boolean | Promise<boolean>;
  /** A page's output, if it has any. */
  read(page: Page): Promise<Body | undefined>;
}

/** The files of all of a site's derived folders, by output path. */
export async function deriveFiles(site: Site, source: PageSource): Promise<Map<string, Body>> {
  const files = new Map<string, Body>();
  const { derivedFolders } = site.registry;
  if (derivedFolders.size === 0) return files;
  const pages = await publicPages(site, source);
  for (const [folder, derive] of derivedFolders) {
    for (const [name, body] of await derive(pages)) files.set(folder + name, body);
  }
  return files;
}

/** A function that gives a derived file by its output path. The first call renders every page. */
export function createDerivedFiles(
  site: Site,
  isPublic: PageSource["isPublic"],
): (path: string) => Promise<Body | undefined> {
  const folders = [...site.registry.derivedFolders.keys()];
  const kept = new Map<"files", Promise<Map<string, Body>>>();
  // A broken page reports its error when it is itself requested.
  const read = (page: Page): Promise<Body | undefined> =>
    site.render(page).then(({ body }) => body, () => undefined);

  return async (path) => {
    if (!folders.some((folder) => path.startsWith(folder))) return undefined;
    try {
      return (await remember(kept, "files", () => deriveFiles(site, { isPublic, read }))).get(path);
    } catch (error) {
      // The cause may pass, so the next request tries again.
      kept.clear();
      throw error;
    }
  };
}

/** By URL, so that what is made of them doesn't depend on the order in which they were rendered. */
async function publicPages(site: Site, { isPublic, read }: PageSource): Promise<FinishedPage[]> {
  const pages: FinishedPage[] = [];
  for (const route of site.routes.values()) {
    if (route.kind !== "page" || !/\.html?$/i.test(route.path)) continue;
    const { page, path } = route;
    if (!page.url || NOT_FOUND_PATHS.includes(path) || isDynamic(page, site.registry)) continue;
    const body = await isPublic(page) ? await read(page) : undefined;
    if (body === undefined) continue;
    const html = typeof body === "string" ? body : new TextDecoder().decode(body);
    pages.push({ url: page.url, data: page.data, html });
  }
  return pages.sort((a, b) => a.url < b.url ? -1 : 1);
}
