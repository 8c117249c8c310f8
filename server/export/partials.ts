import { BASES, partialPath, sectionOf } from "../../client/protocol.ts";
import { encodePath, servedAt } from "../../render/base/url_path.ts";
import type { PartialSource, Site } from "../../render/load_site.ts";
import type { Page } from "../../render/routes/routes.ts";
import { createPacker } from "../shared/pack_page.ts";
import { movedJson } from "../shared/moved_json.ts";
import {
  createSharedDictionaries,
  type PageDictionaries,
  sectionOfPage,
} from "../shared/shared_dictionaries.ts";
import type { Stage } from "./stage.ts";

/** A finished page that has containers. */
interface Rendered {
  html: string;
  status: number;
  partial: PartialSource;
}

/** Writes the pages that have containers, their partials, and the shared dictionaries. */
export interface PartialWriter {
  /** Adds a page. Pages must be added in the order of the route table. */
  add(page: Page, rendered: Rendered): void;
  /**
   * Returns the names of the dictionaries that a page's files depend on. It is undefined until a page
   * of the same section has been written, and for a sample page, which must always be added.
   */
  dictionariesOf(page: Page): string | undefined;
  /** Returns the output paths of a written page's partials. */
  pathsOf(page: Page): string[];
  /** Waits until all is written. Call it when every other page and copy has been staged. */
  finish(): Promise<void>;
}

/**
 * Creates the writer of pages and partials. A partial refers to dictionaries of common markup,
 * which are built from a few sample pages, so each page stays in memory until those have been
 * added.
 */
export function createPartialWriter(stage: Stage, site: Site): PartialWriter {
  const { routes, registry } = site;
  const dictionaries = createSharedDictionaries(
    site,
    async (page) => await site.isPublic(String(page.url)) ? samples.get(page)!.promise : undefined,
  );
  const chosen = dictionaries.samples();
  const samples = new Map(
    routes.values().flatMap((route) => route.kind === "page" ? [route.page] : [])
      .filter((page) => chosen.has(page))
      .map((page) => [page, Promise.withResolvers<PartialSource | undefined>()]),
  );
  const coming = samples.entries();
  const writing = new Set<Promise<void>>();
  /** The dictionaries of each section that has a written page. */
  const bySection = new Map<string, PageDictionaries>();
  let hasShell = false;

  /**
   * Hands a sample page's partial to the dictionaries that wait for it. Samples that come before it
   * and were never added, such as guarded pages, are given up as undefined.
   */
  function arrive(sample: Page | undefined, partial?: PartialSource): void {
    for (const [page, { resolve }] of coming) {
      if (page === sample) return resolve(partial);
      resolve(undefined);
    }
  }

  async function write(page: Page, { html, status, partial }: Rendered): Promise<void> {
    const own = await dictionaries.of(page);
    for (const dictionary of [own.site, own.section]) {
      const path = `${BASES}${dictionary?.name}.json`;
      if (dictionary && !stage.paths.has(path)) stage.write(path, JSON.stringify(dictionary.text));
    }
    const path = String(page.path);
    const packer = createPacker(partial, own);
    stage.write(path, packer.fullPage(html, status));
    stage.write(partialPath(path), JSON.stringify(packer.partial()));
    if (own.section) stage.write(partialPath(path, true), JSON.stringify(packer.partial(true)));
    bySection.set(sectionOfPage(page), own);
  }

  /** Writes `json` in place of the partials of a page that has none, such as a redirect. */
  function writeInstead(path: string, json: string): void {
    const own = bySection.get(sectionOf(encodePath(servedAt(path))));
    for (const inSection of [false, !!own?.section]) {
      const file = partialPath(path, inSection);
      if (!stage.paths.has(file)) stage.write(file, json);
    }
  }

  return {
    add(page, rendered) {
      hasShell = true;
      if (samples.has(page)) arrive(page, rendered.partial);
      const written = write(page, rendered);
      writing.add(written);
      // A failed write stays in the set, so that `finish` throws its error.
      written.then(() => writing.delete(written), () => {});
    },
    dictionariesOf(page) {
      const own = samples.has(page) ? undefined : bySection.get(sectionOfPage(page));
      return own && `${own.site?.name} ${own.section?.name}`;
    },
    pathsOf: ({ path }) =>
      [false, true].map((it) => partialPath(String(path), it)).filter((it) => stage.paths.has(it)),
    async finish() {
      arrive(undefined);
      await Promise.all(writing);
      for (const route of routes.values()) {
        const { kind, path } = route;
        if (kind === "redirect" && registry.hosting) {
          writeInstead(path, movedJson(registry.pathPrefix + route.to.slice(1)));
        } else if (hasShell && stage.paths.has(path) && /\.html?$/.test(path)) {
          // An empty object sends the shell on to a full load, with no 404 in the console.
          if (!stage.paths.has(partialPath(path))) writeInstead(path, "{}");
        }
      }
    },
  };
}
