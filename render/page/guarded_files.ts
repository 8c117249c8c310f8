/**
 * Keeps the files that a guarded page makes, such as its images, behind that page's guards. Their
 * output path names the page, so any instance of the server knows which guards to run for one.
 */

import { AsyncLocalStorage } from "node:async_hooks";
import { Buffer } from "node:buffer";
import { posix, relative, sep } from "node:path";
import { RESERVED } from "../../client/protocol.ts";
import { contentHash } from "../base/hash.ts";
import { once, remember } from "../base/memo.ts";
import { SiteError } from "../base/site_error.ts";
import { encodePath, servedAt } from "../base/url_path.ts";
import { guardsOf, isPublic } from "../middleware/mod.ts";
import { folderOf } from "../registry/folders.ts";
import type { PageFile } from "../registry/output.ts";
import type { Registry } from "../registry/registry.ts";
import type { Render } from "../registry/templating.ts";
import type { Page } from "../routes/page.ts";
import type { Routes } from "../routes/routes.ts";
import type { PerRequest } from "./per_request.ts";
import type { Renderer } from "./renderer.ts";

const FOLDER = `${RESERVED}guarded/`;

/**
 * The most files from per-request pages to remember, so that made-up URLs can't fill the memory.
 */
const MAX_FOR_VISITORS = 50_000;

/** Returns the percent-encoded URL path of the guarded page that a file belongs to, if any. */
export function guardedPageOf(path: string): string | undefined {
  if (!path.startsWith(FOLDER)) return undefined;
  return Buffer.from(path.slice(FOLDER.length).split("/")[0]!, "base64url").toString();
}

/**
 * Wraps the steps of rendering, so that a file which a guarded page adds gets that page's guards.
 */
export interface GuardedFiles {
  compiler(compile: Compile): Compile;
  renderer(render: Renderer): Renderer;
  /** Marks per-request renders, in which a visitor's input might name the file to publish. */
  forVisitors(renders: PerRequest): PerRequest;
}

type Compile = (page: Page) => Promise<Render>;

/** Leaves every step as it is, for a site without guards. */
export const UNGUARDED: GuardedFiles = {
  compiler: (compile) => compile,
  renderer: (render) => render,
  forVisitors: (renders) => renders,
};

/**
 * Returns the wrappers that put a guarded page's images and other files behind its guards.
 * `site.prepare` renders a page without any visitor's data.
 */
export function createGuardedFiles(
  registry: Registry,
  site: { routes(): Routes; prepare(page: Page): Promise<void> },
): GuardedFiles {
  const { generated } = registry;
  const scope = registry.pageFiles ??= new AsyncLocalStorage();
  const visitors = new AsyncLocalStorage<boolean>();
  /** By source file, the URLs of the guarded pages that use it. */
  const users = new Map<string, Set<string>>();
  const forVisitors = new Set<string>();

  async function isGuarded({ href, url }: Page): Promise<boolean> {
    const address = href ?? url;
    if (!address) return false;
    if (guardsOf(registry, address).length > 0) return true;
    // An export with no server writes the pages that `amendServer` guards, and their files too.
    if (registry.mode === "export" && !registry.hasServer) return false;
    return !await isPublic(registry, address);
  }

  const renderGuardedPages = once(async () => {
    for (const route of site.routes().values()) {
      if (route.kind !== "page" || !await isGuarded(route.page)) continue;
      // A broken page reports its error when it is itself requested.
      await visitors.run(false, () => site.prepare(route.page)).catch(() => {});
    }
  });

  /**
   * Whether a page may show `source`, a file that a visitor's input named. It may if the file is
   * public, or behind no guard that the page lacks. `guardedUrl` is the page's URL if it is
   * guarded.
   */
  async function mayShow(source: string, guardedUrl: string | undefined): Promise<boolean> {
    for (const route of site.routes().values()) {
      const isCopy = route.kind === "copy" && route.file === source;
      if (isCopy && await isPublic(registry, `/${servedAt(route.path)}`)) return true;
    }
    await renderGuardedPages();
    const place = `/${relative(folderOf(registry, "input"), source).replaceAll(sep, "/")}`;
    const guarded = [...users.get(source) ?? [], ...await isPublic(registry, place) ? [] : [place]];
    return guarded.length === 0 || guardedUrl !== undefined &&
        guarded.some((url) => hasNoOtherGuards(url, guardedUrl));
  }

  function hasNoOtherGuards(url: string, than: string): boolean {
    const passed = guardsOf(registry, than);
    return guardsOf(registry, url).every((guard) => passed.includes(guard));
  }

  /**
   * Returns an output path for a file that the guards of the page at `url` cover. That is `path`
   * itself if they already cover it.
   */
  function pathBehind(url: string, path: string): string {
    const isBelow = url.endsWith("/") && `/${encodePath(path)}`.startsWith(url);
    if (isBelow && !path.startsWith(RESERVED) && hasNoOtherGuards(url, `/${path}`)) return path;
    const page = Buffer.from(url).toString("base64url");
    return `${FOLDER}${page}/${contentHash(path)}/${posix.basename(path)}`;
  }

  function addForVisitor(path: string, file: PageFile, guardedUrl: string | undefined): void {
    const { source, make } = file;
    if (generated.has(path)) return;
    if (forVisitors.size >= MAX_FOR_VISITORS) forget(forVisitors.values().next().value!);
    forVisitors.add(path);
    generated.set(path, async () => {
      if (source === undefined || await mayShow(source, guardedUrl)) return await make();
      if (!forVisitors.has(path)) return await make();
      forget(path);
      throw new GuardedSource("A per-request page asked for this file, which is behind a guard.", {
        file: source,
        hint: "If everyone may see it, publish it with addPassthroughCopy, outside any guard.",
      });
    });
  }

  function forget(path: string): void {
    forVisitors.delete(path);
    generated.delete(path);
  }

  /**
   * Runs a step of rendering a page, and chooses the output path of each file that the step adds.
   * `isShared` says that the step's result is cached for all visitors.
   */
  async function during<T>(page: Page, isShared: boolean, step: () => T): Promise<Awaited<T>> {
    const url = await isGuarded(page) ? page.href ?? encodePath(String(page.url)) : undefined;
    const hasVisitor = !isShared && visitors.getStore();
    return await scope.run((file) => {
      const path = url ? pathBehind(url, file.path) : file.path;
      if (hasVisitor) return (addForVisitor(path, file, url), path);
      if (url && file.source) remember(users, file.source, () => new Set()).add(url);
      if (forVisitors.delete(path) || !generated.has(path)) generated.set(path, file.make);
      return path;
    }, step);
  }

  return {
    compiler: (compile) => async (page) => {
      const render = await compile(page);
      return (data) => during(page, data === page.data, () => render(data));
    },
    renderer: (render) => (page, extra) => during(page, !extra, () => render(page, extra)),
    forVisitors: ({ render, respond }) => ({
      render: (page, extra) => visitors.run(extra !== undefined, () => render(page, extra)),
      respond: (page, input) => visitors.run(true, () => respond(page, input)),
    }),
  };
}

/** Thrown in place of a file's bytes, when a visitor has named a source that a guard protects. */
export class GuardedSource extends SiteError {}
