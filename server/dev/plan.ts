import { basename, dirname, extname } from "node:path";
import { isInside } from "../../render/base/is_inside.ts";
import { folderOf, formatOf, type Routing, type Serving } from "../../render/registry/registry.ts";
import type { Routes } from "../../render/routes/routes.ts";
import type { CodeReads } from "./code_reads.ts";
import { fromRoot, matcher } from "./globs.ts";
import type { Change } from "./scanner.ts";

/** The names of style sheets and their sources. */
export const STYLES = /\.(css|scss|sass|less|styl|pcss)$/i;

/** The names of files that can be imported as code. */
const CODE = /\.[cm]?[jt]sx?$/i;

const PROJECT_FILES = /^(\.env(\..+)?|package(-lock)?\.json|(deno|yarn)\.lock|pnpm-lock\.yaml)$/;

/** What the running site is known to have used. */
export interface Usage {
  registry: Routing & Serving;
  routes: Routes;
  code: CodeReads;
  /** By absolute path, how often a file has been read as a page, a layout or an include. */
  reads: Map<string, number>;
  /** The files that have gone into sheets and scripts for the browser. */
  built: Set<string>;
  /** Whether the site seems to have written a file itself. */
  isOwn(path: string): boolean;
}

/** What must be redone for some changes. */
export interface Plan {
  /** Whether code has changed. Only a new worker can import it again. */
  restart: boolean;
  /** Whether the engines may hold an include that has changed. */
  resetEngines: boolean;
  /** Whether an unchanged import in a sheet or script may now mean another file. */
  resetBuilds: boolean;
}

/** Works out the least that must be redone. In doubt it redoes more. */
export function planFor(changes: Change[], usage: Usage): Plan {
  const { registry, routes, code, reads, built, isOwn } = usage;
  const { root } = registry;
  const [copies, templates] = [new Set<string>(), new Set<string>()];
  for (const route of routes.values()) {
    if (route.kind === "copy") copies.add(route.file);
    if (route.kind !== "page") continue;
    templates.add(route.page.template.file);
    for (const { file } of route.page.layouts) templates.add(file);
  }
  const resetsConfig = matcher(
    registry.watchTargets.filter((it) => it.resetConfig).map((it) => it.glob),
  );
  const isEdit = ({ kind }: Change): boolean => kind === "edited" || kind === "touched";

  function needsRestart(change: Change): boolean {
    const { path, isFolder } = change;
    if (code.hasImported(path) || resetsConfig(fromRoot(root, path))) return true;
    if (code.hasConfigured(change) && !isOwn(path)) return true;
    if (isFolder) return false;
    if (dirname(path) === root && PROJECT_FILES.test(basename(path))) return true;
    // A module that failed to load, or that one loaded by `require` imports, has not been seen.
    if (CODE.test(path)) return !copies.has(path) && !built.has(path);
    // A module may have read it once, as it was imported, or may keep what it read.
    return code.hasRead(path) && !copies.has(path) && !reads.has(path) && !STYLES.test(path) &&
      !isOwn(path);
  }

  function mayBeIncluded(change: Change): boolean {
    const { path, isFolder } = change;
    if (isFolder) return false;
    if (templates.has(path) && isEdit(change)) return (reads.get(path) ?? 0) > 1;
    if (reads.has(path) || !isEdit(change) || formatOf(registry, path) !== undefined) return true;
    // A site's own languages read files without telling us, so only those with another use are safe.
    const extension = extname(path).slice(1);
    const isData = extension === "json" || registry.dataFormats.has(extension);
    return isInside(path, folderOf(registry, "includes")) ||
      !(isData || copies.has(path) || built.has(path));
  }

  return {
    restart: changes.some(needsRestart),
    resetEngines: changes.some(mayBeIncluded),
    resetBuilds: changes.some((it) =>
      !isEdit(it) && (STYLES.test(it.path) || /\.(json|[cm]?[jt]sx?)$/.test(it.path))
    ),
  };
}
