import type { Data } from "../data.ts";
import type { Project } from "../project.ts";
import { toSiteError } from "../site_error.ts";
import { createCascade } from "./cascade.ts";
import { type PeekContent, tagCollections, toItem } from "./collections.ts";
import { listCopies } from "./copies.ts";
import { discover } from "./discover.ts";
import { makePages } from "./make_pages.ts";
import type { Page } from "./page.ts";
import { defaultPath } from "./permalink.ts";
import { addRedirectRoutes } from "./redirects.ts";
import { addPageRoute, type Routes } from "./routes.ts";
import { pathsOf } from "./templates.ts";

/** All that is known of a site before any page is rendered. */
export interface Index {
  routes: Routes;
  /** Every file in the input folder, relative to it. */
  files: ReadonlySet<string>;
}

/** Reads front matter and data, and builds the route table and the collections. */
export async function indexSite(project: Project, peek: PeekContent): Promise<Index> {
  const { registry, templates } = project;
  const { files, pages: paths } = discover(registry);
  const cascade = await createCascade(registry, { templates, files });
  const routes: Routes = new Map();
  for (const [path, file] of listCopies(registry)) routes.set(path, { kind: "copy", path, file });

  const collections: Data = {};
  const pages: Page[] = [];
  for (const source of paths) {
    try {
      const template = await templates.read(source);
      const { data, chain } = await cascade(template);
      data.collections = collections;
      pages.push(...await makePages({ template, chain, data }, project));
    } catch (error) {
      const names = pathsOf(registry, source);
      const path = defaultPath(registry, names);
      routes.set(path, { kind: "broken", path, error: toSiteError(error, names.file) });
    }
  }
  Object.assign(collections, tagCollections(pages.map((page) => toItem(page, peek))));
  for (const page of pages) addPageRoute(routes, page);
  if (registry.hosting) addRedirectRoutes(routes, pages);
  return { routes, files };
}
