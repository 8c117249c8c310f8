import {
  bodyEditor,
  type EditBody,
  type Project,
  type Site,
  siteOf,
} from "../../render/load_site.ts";
import type { ModuleGraph } from "./module_graph.ts";
import type { Change } from "./scanner.ts";

/** With fewer routes than this, indexing takes no time that a person would notice. */
const MANY_ROUTES = 500;

/** How long the server must be idle before it builds a spare index, in ms. */
const IDLE = 100;

/**
 * Gives a new index after each save. Templates may change the data that they render, so an index is
 * never used twice. But most saves change only a page's body, and for those a large site has the
 * next index ready.
 */
export interface Indexer {
  /** The site as its files now are, given what changed since the last call. */
  next(changes: Change[]): Promise<Site>;
  /** Puts off the spare index, which would keep requests waiting. */
  busy(): void;
}

/** An indexer for a project. */
export function createIndexer(project: Project, modules: ModuleGraph): Indexer {
  const { preprocessors, events } = project.registry;
  // What these give may depend on a page's body, and they may not care to be run unasked.
  let isPredictable = modules.isSelfContained && preprocessors.size === 0 &&
    !["eleventy.before", "beforeBuild", "eleventy.beforeWatch"].some(events.has);
  let spare: Promise<{ site: Site; edit?: EditBody }> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let wantsSpare = false;

  async function buildSpare(): Promise<{ site: Site; edit?: EditBody }> {
    const site = await siteOf(project);
    const edit = bodyEditor(site.routes, project);
    if (!edit) isPredictable = false;
    return { site, edit };
  }

  async function takeSpare(changes: Change[]): Promise<Site | undefined> {
    const taken = await spare;
    if (!taken?.edit) return undefined;
    for (const { path, kind } of changes) {
      if (kind === "added" || kind === "removed" || !await taken.edit(path)) return undefined;
    }
    return taken.site;
  }

  function busy(): void {
    clearTimeout(timer);
    if (!wantsSpare || spare) return;
    // A fault shows when the site is indexed in earnest.
    timer = setTimeout(() => (spare = buildSpare()).catch(() => {}), IDLE);
  }

  return {
    busy,
    async next(changes) {
      wantsSpare = false;
      busy();
      const ready = await takeSpare(changes).catch(() => undefined);
      spare = undefined;
      const site = ready ?? await siteOf(project);
      wantsSpare = isPredictable && site.routes.size >= MANY_ROUTES;
      return site;
    },
  };
}
