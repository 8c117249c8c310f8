import { basename, dirname, extname } from "node:path";
import { isInside } from "../../render/base/is_inside.ts";
import { once } from "../../render/base/memo.ts";
import { folderOf, formatOf, type Routing, type Serving } from "../../render/registry/registry.ts";
import type { Routes } from "../../render/routes/routes.ts";
import type { CodeReads } from "./code_reads.ts";
import { fromRoot, matcher } from "./globs.ts";
import type { Change } from "./scanner.ts";

/** Matches the file names of stylesheets, including Sass, Less and Stylus. */
export const STYLES = /\.(css|scss|sass|less|styl|pcss)$/i;

/** Matches the names of JavaScript and TypeScript files. */
const CODE = /\.[cm]?[jt]sx?$/i;

const PROJECT_FILES = /^(\.env(\..+)?|package(-lock)?\.json|(deno|yarn)\.lock|pnpm-lock\.yaml)$/;

/** The files that the running site is known to have used. */
export interface Usage {
  registry: Routing & Serving;
  routes: Routes;
  code: CodeReads;
  /** Maps an absolute path to the number of times it was read as a page, a layout or an include. */
  reads: Map<string, number>;
  /** The source files of the stylesheets and browser scripts that have been built. */
  built: Set<string>;
  /** Whether the site seems to have written a file itself. */
  isOwn(path: string): boolean;
}

/** The work that a set of file changes needs. */
export interface Plan {
  /** Whether to start a new worker, which is the only way to import changed code. */
  restart: boolean;
  /** Whether to clear the template engines' caches, which may hold a changed include. */
  resetEngines: boolean;
  /**
   * Whether to rebuild stylesheets and scripts, because an import may now resolve to another file.
   */
  resetBuilds: boolean;
}

/** Returns the least work that the changes need. When unsure, it chooses more work. */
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
  const mayBeStale = once(code.state.mayBeStale);
  const isEdit = ({ kind }: Change): boolean => kind === "edited" || kind === "touched";

  function needsRestart(change: Change): boolean {
    const { path, isFolder } = change;
    if (code.hasImported(path) || resetsConfig(fromRoot(root, path))) return true;
    if (code.hasConfigured(change) && !isOwn(path)) return true;
    if (isFolder) return false;
    if (dirname(path) === root && PROJECT_FILES.test(basename(path))) return true;
    // Restart for any server-side code, as tracing misses failed imports and those of required
    // modules.
    if (CODE.test(path)) return !copies.has(path) && !built.has(path);
    // Code that isn't declared pure may still hold what it saw of the site before this change.
    const isAsset = copies.has(path) || built.has(path) || STYLES.test(path);
    const mayHaveSeen = !isAsset || code.hasRead(path);
    if (mayHaveSeen && change.kind !== "touched" && !isOwn(path) && mayBeStale()) return true;
    // Site code that read the file may have cached its contents.
    return code.hasRead(path) && !copies.has(path) && !reads.has(path) && !STYLES.test(path) &&
      !isOwn(path);
  }

  function mayBeIncluded(change: Change): boolean {
    const { path, isFolder } = change;
    if (isFolder) return false;
    if (templates.has(path) && isEdit(change)) return (reads.get(path) ?? 0) > 1;
    if (reads.has(path) || !isEdit(change) || formatOf(registry, path) !== undefined) return true;
    // Custom template languages read includes untracked, so assume that any file with no other
    // known use may be one.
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
