import { createAssets } from "./assets/assets.ts";
import type { Body } from "./base/data.ts";
import { once } from "./base/memo.ts";
import { isPublic } from "./config/strangers.ts";
import { inExportOrder } from "./eleventy/export_order.ts";
import { announceCopies, announceStart } from "./eleventy/lifecycle.ts";
import { noteChanges } from "./eleventy/list_changes.ts";
import { contentCompiler } from "./page/compile_content.ts";
import { createContents } from "./page/contents.ts";
import { createLinks } from "./page/links/links.ts";
import { createRenderer, type Renderer } from "./page/renderer.ts";
import { openProject, type Project, type SiteOptions } from "./project.ts";
import { isHashed } from "./registry/output.ts";
import type { Registry } from "./registry/registry.ts";
import { type Index, indexSite } from "./routes/index_site.ts";
import type { Routes } from "./routes/routes.ts";

// What server/ needs to open, edit and export a site.
export { announceEnd, worksAfterExport } from "./eleventy/lifecycle.ts";
export { openProject, type Project, type SiteOptions } from "./project.ts";
export { bodyEditor, type EditBody } from "./routes/body_edit.ts";

/** An indexed site, which renders a page when it is asked for one. */
export interface Site {
  registry: Registry;
  routes: Routes;
  render: Renderer;
  /** Whether the site's middleware lets a stranger have the page at a URL path. */
  isPublic(url: string): Promise<boolean>;
  /** A file that rendering gives rise to, such as a scoped sheet, by its output path. */
  generated(path: string): Promise<Body | undefined>;
}

/** Loads the site in a folder: its config, data and front matter. No page is rendered. */
export async function loadSite(folder: string, options: SiteOptions = {}): Promise<Site> {
  return await siteOf(await openProject(folder, options));
}

/** Indexes a project as its files now are. */
export async function siteOf(project: Project): Promise<Site> {
  const { registry } = project;
  await announceStart(registry);
  const links = createLinks(registry, () => index);
  const contents = createContents(links.compiler(contentCompiler(project)), {
    throws: registry.unreadyContentThrows,
    eager: registry.rendersContentInOrder && registry.mode === "export",
  });
  const index: Index = await indexSite(project, links.peeker(contents.peek));
  registry.siteAddress = index.pages[0]?.data.site?.url;
  contents.open(index.pages);
  noteChanges(index, contents.changes);
  await announceCopies(registry, () => index.routes.values().filter((it) => it.kind === "copy"));
  const renderer = createRenderer(project, { contents, assets: createAssets(registry, index) });
  const render = registry.mode === "export" ? renderer : inExportOrder(renderer, index.routes);

  /** A hashed name doesn't say which page makes the file, and another instance may have named it. */
  const renderAll = once(async () => {
    for (const route of index.routes.values()) {
      // A broken page reports its error when it is itself requested.
      if (route.kind === "page") await render(route.page).catch(() => {});
    }
  });

  return {
    registry,
    routes: index.routes,
    render,
    isPublic: (url) => isPublic(registry, url),
    async generated(path) {
      const expected = registry.generatesAnywhere || isHashed(registry, path) ||
        links.mayPublish(path);
      if (expected && !registry.generated.has(path)) await renderAll();
      return await registry.generated.get(path)?.();
    },
  };
}
