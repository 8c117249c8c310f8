import { type Assets, createAssets } from "./assets/assets.ts";
import { servedAt } from "./base/url_path.ts";
import { isPublic, mayHaveGuards, warnOfUnmatchedGuards } from "./middleware/mod.ts";
import { createGuardedFiles, guardedPageOf, UNGUARDED } from "./page/guarded_files.ts";
import { inExportOrder } from "./page/mutations/export_order.ts";
import { announceCopies, emitBeforeBuild } from "./eleventy/events/lifecycle.ts";
import { warnOfRenderOrder } from "./eleventy/render_order.ts";
import { makeMutationsUndoable } from "./page/mutations/list_methods.ts";
import { contentCompiler } from "./page/compile_content.ts";
import { createContents } from "./page/contents.ts";
import { createIncludeCheck } from "./page/includes.ts";
import { createLinks } from "./page/links/links.ts";
import { createGeneratedFiles, type GeneratedFiles } from "./page/generated_files.ts";
import { NO_OBSERVER, type Observer } from "./page/observer.ts";
import { type PerRequest, perRequest } from "./page/per_request.ts";
import { warnOfBlockedCopies } from "./page/policy/policy.ts";
import { prepare } from "./page/prepare.ts";
import { createRenderer } from "./page/renderer.ts";
import { openProject, type Project, type SiteOptions } from "./project.ts";
import { isHashed } from "./registry/output.ts";
import type { Registry } from "./registry/registry.ts";
import { type Index, indexSite } from "./routes/index_site.ts";
import type { Page } from "./routes/page.ts";
import type { Matcher } from "./routes/patterns.ts";
import type { Routes } from "./routes/routes.ts";

// server/ imports these to open, edit and export a site.
export { emitAfterBuild, worksAfterExport } from "./eleventy/events/lifecycle.ts";
export { type PartialSource, type Span, withLoadManifest } from "./layers/manifest.ts";
export { guardsOf, hasMiddleware, siteApp } from "./middleware/mod.ts";
export { guardedPageOf } from "./page/guarded_files.ts";
export { isScriptLoader } from "./eleventy/node/script_loaders.ts";
export { readManifest } from "./eleventy/versions/version.ts";
export { isIsland } from "./imports/island_imports.ts";
export { UnbuiltAssets } from "./page/prepare.ts";
export type { Observer } from "./page/observer.ts";
export type { Responded } from "./page/per_request.ts";
export { readMessages } from "./plugins/languages/messages.ts";
export { openProject, type Project, type SiteOptions } from "./project.ts";
export { createPageEditor, type EditPage } from "./routes/page_edit.ts";

/** An indexed site, which renders a page when it is asked for one. */
export interface Site extends PerRequest {
  /**
   * Everything that the config declared. Its shape may change in any release.
   * @internal
   */
  registry: Registry;
  routes: Routes;
  /** Finds the per-request page whose `dynamic.path` pattern matches a URL path. */
  match: Matcher;
  /** Whether the site's middleware lets an anonymous request through to a URL path. */
  isPublic(url: string): Promise<boolean>;
  /**
   * Lists the scripts that only some pages load, for an export that leaves those pages out.
   * @internal
   */
  scriptsOnlyOf: Assets["scriptsOnlyOf"];
  /** Returns a file that a page adds as it renders, such as a resized image, by its output path. */
  generated: GeneratedFiles["get"];
  /** Compiles the templates and assets of one page ahead of time, for `slinkit build`. */
  build: GeneratedFiles["build"];
  /**
   * Generates the types and JSON Schemas of the site's content.
   * @internal
   */
  editorFiles: Index["editorFiles"];
}

/** Loads the site in a folder: its config, data and front matter. No page is rendered. */
export async function loadSite(folder: string, options: SiteOptions = {}): Promise<Site> {
  return await siteOf(await openProject(folder, options));
}

/** Reads a project's current pages and data files, and returns a site that can render them. */
export async function siteOf(opened: Project, observer: Observer = NO_OBSERVER): Promise<Site> {
  const { registry } = opened;
  registry.cdnLifetime = Infinity;
  if (!observer.follows) await emitBeforeBuild(registry);
  const project = observer.started(opened);
  const links = createLinks(registry, () => index);
  const eager = registry.rendersContentInOrder && registry.mode === "export";
  const preparePage = (page: Page): Promise<void> => prepare(page, { ...project, render });
  const guarded = mayHaveGuards(registry)
    ? createGuardedFiles(registry, { routes: () => routes, prepare: preparePage })
    : UNGUARDED;
  const compile = guarded.compiler(observer.content(contentCompiler(project), links.compiler));
  const contents = createContents(compile, { throws: registry.unreadyContentThrows, eager });
  const index: Index = await indexSite(project, observer.peek(links.peeker(contents.peek)));
  registry.siteAddress = index.pages[0]?.data.site?.url;
  contents.open(index.pages);
  makeMutationsUndoable(index, contents.changes);
  // Warn if a page's output depends on the order of rendering. An incremental export, which passes
  // an observer, watches the collections for that itself.
  if (eager && observer === NO_OBSERVER) {
    warnOfRenderOrder(index.collections, { owner: contents.owner, warn: registry.warn });
  }
  await announceCopies(registry, () => index.routes.values().filter((it) => it.kind === "copy"));
  const { routes, match } = index;
  warnOfUnmatchedGuards(registry, {
    urls: routes.keys().map((path) => `/${servedAt(path)}`),
    hasPage: (url) => match(url) !== undefined,
  });
  await warnOfBlockedCopies(registry, routes);

  const assets = observer.assets(createAssets(registry, index));
  let renderer = guarded.renderer(createRenderer(project, { contents, assets }));
  if (registry.mode !== "export") {
    renderer = inExportOrder(renderer, { project, contents, index });
  }
  const isOpen = (url: string): Promise<boolean> => isPublic(registry, url);
  const checkInclude = createIncludeCheck(registry, { index, isPublic: isOpen });
  const { render, respond } = perRequest(renderer, { ...project, checkInclude });
  const generatedFiles = createGeneratedFiles(registry, {
    routes,
    prepare: preparePage,
    isExpected: (path) =>
      registry.generatesAnywhere || isHashed(registry, path) || links.mayPublish(path) ||
      guardedPageOf(path) !== undefined,
  });
  observer.indexed(index, contents);
  return {
    registry,
    routes,
    match,
    ...guarded.forVisitors({ render, respond }),
    isPublic: isOpen,
    scriptsOnlyOf: assets.scriptsOnlyOf,
    generated: generatedFiles.get,
    build: generatedFiles.build,
    editorFiles: index.editorFiles,
  };
}
