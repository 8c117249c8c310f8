/** Runs `export --incremental` and `export --jobs`, which reuse pages from the cache or from workers. */

import { once } from "../../render/base/memo.ts";
import { IN_MEMORY, openCache, startSession } from "../../render/incremental/mod.ts";
import { openProject, type Site, siteOf, type SiteOptions } from "../../render/load_site.ts";
import type { Page } from "../../render/routes/routes.ts";
import { engineId } from "../shared/engine_id.ts";
import { HOME } from "../shared/home.ts";
import { type ExportOptions, type ExportSummary, runExport } from "./export_site.ts";
import { keepFiles, stampFiles } from "./kept_files.ts";
import { createThreads } from "./threads.ts";

const engineIdOnce = once(engineId);

export interface ReusingOptions {
  site: SiteOptions;
  incremental?: boolean;
  /** The most threads that may render, including the main thread. Default: 1. */
  jobs?: number;
  /** Returns the export options that depend on the site's config. */
  exportOptions?(site: Site): ExportOptions;
}

/** What an export reused, and why it didn't reuse more. */
export interface Tally {
  /** The number of pages that came from the last export. */
  kept: number;
  /** The number of pages that other threads rendered. */
  fromThreads: number;
  /**
   * Set to the reason if no page of the last export could be reused, such as "a setting changed".
   */
  whyAll?: string;
  /** Counts the pages that can't be reused, by reason, such as "a template reads the clock". */
  bailouts: Record<string, number>;
}

/** Opens and exports a site. None of its modules may be imported yet, or tracing would miss them. */
export async function exportReusing(
  root: string,
  options: ReusingOptions,
): Promise<ExportSummary & Tally & { site: Site }> {
  const { incremental = false, jobs = 1 } = options;
  const engine = incremental ? engineIdOnce() : undefined;
  const started = performance.now();
  using session = startSession(root, { home: HOME, records: incremental });
  const project = await openProject(root, { ...options.site, mode: "export" });
  const { registry } = project;
  using cache = engine
    ? session.unwatched(() => openCache(session, { registry, engine }))
    : undefined;
  if (!cache) session.configured(registry, { store: IN_MEMORY });
  const site = await siteOf(project, session.observer);

  return await session.unwatched(async () => {
    const whyAll = cache?.begin();
    const lookup = session.lookup();
    using threads = createThreads(site, {
      session,
      count: jobs - 1,
      options: { ...options.site, warn: undefined },
      loadTime: performance.now() - started,
    });
    const written: Page[] = [];
    const staged = new Map<Page, { hasPartial: boolean }>();
    const summary = await runExport(site, {
      ...options.exportOptions?.(site),
      steps: {
        async render(page, staging) {
          if (jobs > 1) await threads.next();
          const rendered = await lookup.page(
            page,
            site.render,
            (it) => keepFiles(page, it, staging),
          );
          if (rendered !== "in place") {
            if (rendered.body === undefined) return rendered;
            if (cache) staged.set(page, { hasPartial: rendered.partial !== undefined });
          }
          written.push(page);
          return rendered;
        },
        published(staging) {
          for (const [page, files] of stampFiles(staged, staging)) lookup.setWritten(page, files);
        },
        rendered() {
          threads[Symbol.dispose]();
          lookup.storeGenerated();
          return Promise.resolve();
        },
      },
    });
    cache?.save();

    const tally: Tally = { kept: 0, fromThreads: 0, whyAll, bailouts: {} };
    for (const page of written) {
      const reasons = lookup.rendered.get(page);
      if (threads.hasRendered(page)) tally.fromThreads++;
      else if (!reasons) tally.kept++;
      for (const reason of reasons ?? []) {
        tally.bailouts[reason] = (tally.bailouts[reason] ?? 0) + 1;
      }
    }
    return { ...summary, ...tally, site };
  });
}
