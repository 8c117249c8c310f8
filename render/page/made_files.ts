import { setImmediate } from "node:timers/promises";
import type { Body } from "../base/data.ts";
import { withinTime } from "../base/within_time.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import type { Page } from "../routes/page.ts";
import type { Routes } from "../routes/routes.ts";

/** The name of the note in which `build` leaves, by made file, the key of the route that makes it. */
const NOTE = "makers of files";

/** How many seconds the search for a file waits for one page. */
const PATIENCE = 2;

/** The files that rendering gives rise to, such as scoped sheets and resized images. */
export interface MadeFiles {
  /** A file by its output path, whether or not this instance has rendered the page that makes it. */
  get(path: string): Promise<Body | undefined>;
  /** Makes all that the page of a route needs, and notes for a server which files that gave rise to. */
  build(key: string, page: Page): Promise<void>;
}

/** The made files of a site. `isExpected` says whether a page could make a file at a path. */
export function createMadeFiles(
  { builds, generated, mode }: Run & Output,
  { routes, prepare, isExpected }: {
    routes: Routes;
    prepare(page: Page): Promise<void>;
    isExpected(path: string): boolean;
  },
): MadeFiles {
  type Makers = Record<string, string>;
  const makers = mode === "build" ? builds.note<Makers>(NOTE, {}) : builds.recall<Makers>(NOTE);
  const unnoted = generated.keys();
  let noted = 0;

  const tried = new Map<string, Promise<void>>();
  let isSearched = false;

  function tryRoute(key: string): Promise<void> | undefined {
    const route = routes.get(key);
    if (route?.kind !== "page") return undefined;
    // A page that is broken or stuck says so when it is itself requested.
    if (!tried.has(key)) tried.set(key, withinTime(prepare(route.page), PATIENCE).catch(() => {}));
    return tried.get(key);
  }

  /** A hashed name doesn't say which page makes the file, and another instance may have named it. */
  async function search(path: string): Promise<void> {
    for (const key of routes.keys()) {
      if (generated.has(path)) return;
      const isNew = !tried.has(key);
      await tryRoute(key);
      // Other requests go first.
      if (isNew) await setImmediate();
    }
    isSearched = true;
  }

  return {
    async get(path) {
      if (generated.has(path) || !isExpected(path)) return await generated.get(path)?.();
      const maker = makers && Object.hasOwn(makers, path) && routes.get(makers[path]!);
      if (maker && maker.kind === "page") await prepare(maker.page);
      else if (!makers && !isSearched) await search(path);
      return await generated.get(path)?.();
    },
    async build(key, page) {
      await prepare(page);
      for (; noted < generated.size; noted++) makers![unnoted.next().value!] = key;
    },
  };
}
