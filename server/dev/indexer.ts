import {
  createPageEditor,
  type EditPage,
  type Project,
  type Site,
  siteOf,
} from "../../render/load_site.ts";
import type { CodeReads } from "./code_reads.ts";
import type { Change } from "./scanner.ts";

/** With fewer routes than this, indexing takes no time that a person would notice. */
const MANY_ROUTES = 500;

/** How long the server must be idle before it builds a spare index, in ms. */
const IDLE = 100;

/**
 * Gives a new index after each save. Templates may change the data that they render, so an index is
 * never used twice. But most saves change only a body or a title that indexing doesn't read, and
 * for those a large site has the next index ready.
 */
export interface Indexer {
  /** The site as its files now are, given what changed since the last call. */
  next(changes: Change[]): Promise<Site>;
  /** Puts off the spare index, which would keep requests waiting. */
  busy(): void;
}

/** An indexer for a project. */
export function createIndexer(project: Project, code: CodeReads): Indexer {
  // These may not care to be run unasked, and nor may code that does more than read.
  let isPredictable = !["eleventy.before", "beforeBuild", "eleventy.beforeWatch"].some(
    project.registry.events.has,
  );
  let spare: Promise<{ site: Site; edit: EditPage }> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let wantsSpare = false;

  async function buildSpare(): Promise<{ site: Site; edit: EditPage }> {
    const watcher = createPageEditor(project);
    const site = await index({ ...project, watcher });
    return { site, edit: watcher.finish(site.routes) };
  }

  async function index(indexing: Project): Promise<Site> {
    const before = code.deeds();
    const site = await siteOf(indexing);
    isPredictable &&= code.deeds() === before;
    return site;
  }

  async function takeSpare(changes: Change[]): Promise<Site | undefined> {
    const taken = await spare;
    if (!taken) return undefined;
    for (const { path, kind } of changes) {
      if (kind === "added" || kind === "removed" || code.hasRead(path) || !await taken.edit(path)) {
        return undefined;
      }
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
      const site = ready ?? await index(project);
      wantsSpare = isPredictable && site.routes.size >= MANY_ROUTES;
      return site;
    },
  };
}
