import { statSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import { globBase } from "../../render/base/globs.ts";
import { isInside } from "../../render/base/is_inside.ts";
import { joinErrors, SiteError } from "../../render/base/site_error.ts";
import type { Project } from "../../render/load_site.ts";
import { folderOf, isHashed } from "../../render/registry/registry.ts";
import type { Routes } from "../../render/routes/routes.ts";
import { createApp } from "../app.ts";
import { moveToDevOutput } from "../export/dev_output.ts";
import { writeEditorFiles } from "../shared/editor_files.ts";
import { describe, problemText, type Reporting } from "../shared/report.ts";
import type { CodeReads } from "./code_reads.ts";
import { errorPage } from "./error_page.ts";
import { fromRoot, matcher } from "./globs.ts";
import { createIndexer } from "./indexer.ts";
import { trackOwnWrites } from "./own_writes.ts";
import { planFor, STYLES } from "./plan.ts";
import type { Change } from "./scanner.ts";
import { type Fetch, withServerOptions } from "./server_options.ts";
import { createSiteMiddleware } from "./site_middleware.ts";
import { trackStateFiles } from "./state_files.ts";

/** The number of broken pages to print after a save. Others are printed when they are requested. */
const MAX_PRINTED = 5;

/** The action that a change needs. `restart` replaces the worker, and then reloads the browser. */
export type Effect = "none" | "styles" | "reload" | "restart";

/** A site that applies file changes in place, until a change to its code needs a restart. */
export interface LiveSite {
  /** Applies file changes. Requests that arrive afterwards wait for the new index. */
  update(changes: Change[]): Promise<Effect>;
  fetch(request: Request, env: unknown): Promise<Response>;
}

export interface LiveOptions extends Reporting {
  code: CodeReads;
  /** Called with files and folders that the site depends on, which may be outside its folder. */
  depend(paths: string[]): void;
}

/** Indexes a project now, and again after each change. */
export function createLiveSite(project: Project, options: LiveOptions): LiveSite {
  const { registry, templates, engines } = project;
  const { root } = registry;
  const { code } = options;
  const reads = new Map<string, number>();
  const declared = new Map(registry.generated);
  const indexer = createIndexer(project, code);
  const built = new Set<string>();
  const ownWrites = trackOwnWrites(registry);
  const stateFiles = trackStateFiles();
  const watched: string[] = registry.watchTargets.map(({ glob }) => glob)
    .concat(registry.serverOptions.watch ?? []);
  const isWatched = matcher(watched);
  const withMiddleware = createSiteMiddleware(registry);
  const printed = new Set<string>();
  let routes: Routes = new Map();
  let broken: SiteError[] = [];

  registry.tracking = code.state.tracking;
  registry.onRead = (file) => {
    reads.set(file, (reads.get(file) ?? 0) + 1);
    if (!file.startsWith(root)) options.depend([file]);
  };

  function isOutput(path: string): boolean {
    const output = folderOf(registry, "output");
    return isInside(path, output) && !isInside(folderOf(registry, "input"), output);
  }

  /** Whether a change is the site's own write to a file such as its database. */
  function isState(change: Change): boolean {
    const { path } = change;
    // A person may save a data file just as a request is answered, so timing alone isn't enough.
    const extension = extname(path).slice(1);
    const isData = extension === "json" || registry.dataFormats.has(extension);
    const isSource = isData && !code.hasWritten(path) || reads.has(path) || built.has(path) ||
      STYLES.test(path) ||
      code.hasImported(path) || /^\.env/.test(basename(path)) || isWatched(fromRoot(root, path));
    return !isSource && stateFiles.has(change);
  }

  function print(error: unknown): void {
    const text = problemText(describe(error, options));
    if (!printed.has(text)) console.error(text);
    printed.add(text);
  }

  function show(error: unknown): Response {
    print(error);
    // The error page of a page that failed to be indexed also lists the other pages that failed.
    const isBroken = error instanceof SiteError && broken.includes(error);
    return errorPage(describe(isBroken ? joinErrors([error, ...broken]) : error, options));
  }

  async function index(changes: Change[]): Promise<Fetch> {
    printed.clear();
    broken = [];
    // Forget the files that the last renders generated, except those with hashed names: they never
    // go stale, and an open tab may still request them.
    for (const path of registry.generated.keys()) {
      if (!isHashed(registry, path) && !declared.has(path)) registry.generated.delete(path);
    }
    try {
      const site = await stateFiles.during(() => ownWrites.during(() => indexer.next(changes)));
      routes = site.routes;
      const outside: string[] = [];
      for (const route of routes.values()) {
        if (route.kind === "broken") broken.push(route.error);
        if (route.kind === "copy" && !route.file.startsWith(root)) outside.push(route.file);
      }
      options.depend(outside);
      broken.slice(0, MAX_PRINTED).forEach(print);
      writeEditorFiles(site);
      const own = createApp(site, { onError: show }).fetch as Fetch;
      return withServerOptions(withMiddleware(site, own), registry);
    } catch (error) {
      show(error);
      return () => show(error);
    }
  }

  options.depend([
    ...(["input", "data", "includes", "layouts"] as const).map((it) => folderOf(registry, it)),
    ...watched.map((glob) => resolve(root, globBase(glob))),
  ]);
  let app = index([]);

  return {
    async update(all) {
      await app;
      const foreign = all.filter((change) => !ownWrites.has(change));
      const state = new Set(foreign.filter(isState).map(({ path }) => path));
      // Saving identical bytes matters only if the file was read, perhaps while half written.
      const effect = effectOf(
        foreign.filter(({ path }) => !state.has(path)).filter(({ kind, path }) =>
          isOutput(path)
            ? kind !== "touched" && isWatched(fromRoot(root, path))
            : kind !== "touched" || reads.has(path)
        ),
      );
      // Files that other tools write to the output folder are served as is, and need no indexing.
      const changes = foreign.filter(({ path }) => !isOutput(path));
      if (changes.length === 0) return effect;
      const isOwn = (path: string): boolean => state.has(path) || ownWrites.isRecent(path);
      const plan = planFor(changes, { registry, routes, code, reads, built, isOwn });
      if (plan.restart) return "restart";

      for (const { path } of changes) {
        templates.forget(path);
        reads.delete(path);
      }
      if (plan.resetEngines) engines.reset();
      if (plan.resetBuilds) registry.builds.clear();
      const paths = changes.map(({ path }) => `./${fromRoot(root, path)}`);
      app = registry.events.emit("eleventy.beforeWatch", paths).catch(show).then(() =>
        index(changes)
      );
      return effect;
    },

    async fetch(request, env) {
      indexer.busy();
      const [response, made] = await code.filesMade(
        folderOf(registry, "output"),
        () => app.then((answer) => stateFiles.during(() => answer(request, env))).catch(show),
      );
      moveToDevOutput(registry, made.filter(isOutput));
      indexer.busy();
      const inputs = registry.builds.inputs().filter((file) => !built.has(file) && built.add(file));
      options.depend(inputs);
      const isVisit = request.headers.get("accept")?.includes("text/html");
      if (response.status !== 404 || !isVisit || broken.length === 0) return response;
      // A page with broken front matter has no known URL, so show the last saved broken page's
      // error.
      const latest = broken.reduce((a, b) => savedAt(b) > savedAt(a) ? b : a);
      const preface = "No page has this URL. It may belong to this one, which is broken.";
      return errorPage(describe(joinErrors([latest, ...broken]), options), {
        status: 404,
        preface,
      });
    },
  };
}

function effectOf(changes: Change[]): Effect {
  const files = changes.filter(({ isFolder }) => !isFolder);
  if (files.length === 0) return "none";
  return files.every(({ path }) => STYLES.test(path)) ? "styles" : "reload";
}

function savedAt({ file }: SiteError): number {
  return file && statSync(file, { throwIfNoEntry: false })?.mtimeMs || 0;
}
