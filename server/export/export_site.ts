import { join } from "node:path";
import { emitAfterBuild, type Site } from "../../render/load_site.ts";
import { folderOf } from "../../render/registry/registry.ts";
import type { Page, Route } from "../../render/routes/routes.ts";
import { makeCopyFolders } from "../shared/copy_folders.ts";
import { devFolders, withDevOutput } from "./dev_output.ts";
import { deriveFiles } from "../shared/derived_files.ts";
import { forEachRoute } from "../shared/each_route.ts";
import { readRecord, writeRecord } from "../shared/export_record.ts";
import { checkOutputFolder, checkPaths } from "./check_output.ts";
import { createLeftOut, type LeftOut } from "./left_out.ts";
import { writeHostFiles } from "./host_files.ts";
import { lockOutput } from "./lock.ts";
import { withOverlap } from "./overlap.ts";
import { createPartialWriter, type PartialWriter } from "./partials.ts";
import { publish } from "./publish.ts";
import { createStage, type Stage } from "./stage.ts";
import { fromNodeLayout } from "./node_layout.ts";
import type { Target } from "./target.ts";

type Rendered = Awaited<ReturnType<Site["render"]>>;

/** Options for an export. */
export interface ExportOptions {
  /** Called for each route, with its position and the number of routes. */
  onProgress?: (done: number, total: number) => void;
  /** Called if the export has to wait for another export to the same folder. */
  onWait?: () => void;
}

/** The option through which `export --target` adds a server for Netlify or Node to the export. */
export interface ForTarget {
  target?: () => Promise<Target>;
}

/** Where an export puts its files. */
export interface Staging {
  stage: Stage;
  partials: PartialWriter;
  /** The absolute path of the output folder. */
  output: string;
}

/** The hooks through which an incremental or multithreaded export takes part. */
export interface Steps {
  /** Returns a finished page, or "in place" if it has kept the page's files in the stage itself. */
  render(page: Page, staging: Staging): Promise<Rendered | "in place">;
  /** Called after all pages are rendered, and before the files that they generate are built. */
  rendered?(): Promise<void>;
  /** Called once the files are in the output folder, and before the site's code can change them. */
  published?(staging: Staging): void;
}

/** A summary of a finished export. */
export interface ExportSummary {
  /** The absolute path of the output folder. */
  output: string;
  pages: number;
  /** The number of files, including pages, partials, assets and copies. */
  files: number;
}

/**
 * Writes all of a site's files to a staging folder, and then moves them to the output folder. With
 * `aside`, they go to dev's separate output folder instead.
 */
export async function runExport(
  site: Site,
  options: ExportOptions & ForTarget & { aside?: boolean; steps?: Steps } = {},
): Promise<ExportSummary> {
  const { registry } = site;
  checkOutputFolder(registry);
  makeCopyFolders(site);
  const target = await options.target?.() ?? {};
  const { leaves } = target;
  const leftOut = createLeftOut(site, leaves);
  const steps: Steps = options.steps ?? { render: (page) => site.render(page) };
  const folders = options.aside ? devFolders(registry) : registry;
  const output = folderOf(folders, "output");
  using lock = await lockOutput({ root: registry.root, output }, options.onWait);
  const stage = createStage(lock.stage, { output, earlier: readRecord(folders).files });
  try {
    const staging = { stage, partials: createPartialWriter(stage, site), output };
    const results = await stageRoutes(site, { ...options, staging, steps, leftOut });
    leftOut.report();
    await steps.rendered?.();
    const derived = await deriveFiles(site, async (page) => {
      const path = String(page.path);
      if (leaves?.has(path)) return (await site.render(page)).body;
      return stage.paths.has(path) ? await stage.read(path) : undefined;
    });
    for (const [path, body] of derived) stage.write(path, body);
    for (const [path, make] of registry.generated) {
      if (!await leftOut.hasFile(path)) stage.write(path, await make());
    }
    if (registry.hosting) await writeHostFiles(stage, site, leaves);
    checkPaths(stage.paths).forEach(registry.warn);
    await stage.flush();
    await target.addServer?.(stage);
    fromNodeLayout(output);
    publish(stage, folders);
    steps.published?.(staging);
    const written = results.map((page) => ({
      page,
      body: () => Deno.readTextFileSync(join(output, `${page.path}`)),
    }));
    const announce = (): Promise<void> => emitAfterBuild(registry, written, folders.dirs.output);
    await (options.aside ? withDevOutput(registry, announce) : announce());
    writeRecord(folders, { files: [...stage.paths], ended: Date.now() });
    target.finish?.();
    return { output, pages: results.length, files: stage.paths.size };
  } finally {
    await stage.discard();
  }
}

async function stageRoutes(
  site: Site,
  { staging, steps, leftOut, onProgress }: ExportOptions & {
    staging: Staging;
    steps: Steps;
    leftOut: LeftOut;
  },
): Promise<Page[]> {
  const { routes, registry } = site;
  const { stage, partials } = staging;
  const written: Page[] = [];

  /** Renders a route if it is a page. Returns false for any route that the export leaves out. */
  async function render(route: Route): Promise<Rendered | "in place" | boolean> {
    if (await leftOut.hasRoute(route)) return false;
    return route.kind !== "page" || await steps.render(route.page, staging);
  }

  function stagePage(page: Page, path: string, { body, status, partial }: Rendered): void {
    if (body === undefined) return;
    if (partial) partials.add(page, { html: body as string, status, partial });
    else stage.write(path, body);
    written.push(page);
  }

  const overlaps = registry.overlapsTransforms && registry.mode === "export";
  const resultOf = overlaps ? withOverlap(render, site) : render;
  let done = 0;
  await forEachRoute(site, async (route) => {
    onProgress?.(++done, routes.size);
    const result = await resultOf(route);
    if (!result) return;
    if (route.kind === "copy") stage.copy(route.path, route.file);
    if (route.kind === "page") {
      if (result === "in place") written.push(route.page);
      else stagePage(route.page, route.path, result as Rendered);
    }
    await stage.keepUp();
  });
  await partials.finish();
  return written;
}
