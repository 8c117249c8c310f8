import { fstatSync } from "node:fs";
import { join, sep } from "node:path";
import { isInside } from "../../render/base/is_inside.ts";
import { isJunk } from "../../render/base/junk.ts";
import { attempt, changedAt, hashOf, isSame } from "./file_state.ts";
import { fromRoot } from "./globs.ts";

/** Folders that tools own. */
const SKIPPED = /^(node_modules|\.(git|hg|svn|jj|slinkit|cache|idea|venv|netlify|wrangler))$/;

/** Saves this many milliseconds apart may get one time stamp, on most disks and on the slowest. */
const [TICK, SLOW_TICK] = [20, 2000];

/** How one file or folder differs from the last look. */
export interface Change {
  /** The absolute path. */
  path: string;
  /** `touched` was written again with the same bytes. */
  kind: "added" | "removed" | "edited" | "touched";
  isFolder: boolean;
}

/**
 * Finds changes by looking at every file. A watcher's events come late, or on some disks never; a
 * look taken after a request has arrived can't miss a save that came before it.
 */
export interface Scanner {
  /** What changed since the last call. */
  scan(): Change[];
  /** Which of these files have been edited since the last call. Any other change waits for `scan`. */
  scanFiles(paths: string[]): Change[];
  /** Whether a scan may find news at this path. It is cheap, and spares a scan for a stale event. */
  mayDiffer(path: string): boolean;
  /** Looks at these paths too. What is in them counts as changed only if it is newer than `since`. */
  include(paths: string[], since: number): void;
  /** Leaves out the paths that `ignores` picks, given with forward slashes from the root. */
  exclude(ignores: (path: string) => boolean): void;
  /** The paths below which a watcher should listen, short of the root itself. */
  branches(): string[];
}

interface Entry {
  stats: Deno.FileInfo;
  /** Known once a file has changed, or where it is so new that its stamp may not. */
  hash?: string;
  /** Whether a later save could leave the stamp as it is. */
  unsettled?: boolean;
  /** The number of the last scan that saw it. */
  seen: number;
}

/** A scanner that starts from the files below `root` as they now are. */
export function createScanner(root: string, ignores: (path: string) => boolean): Scanner {
  const entries = new Map<string, Entry>();
  const roots = new Set([root]);
  const changes: Change[] = [];
  let round = 0;
  // What dev prints may go to a file in the site. Taking that for a change would never end.
  const logs = [1, 2].map((fd) => attempt(() => fstatSync(fd))).filter((it) => it?.isFile());
  const isIgnored = (path: string): boolean => {
    const below = fromRoot(root, path);
    return SKIPPED.test(below.slice(below.lastIndexOf("/") + 1)) || isJunk(below) || ignores(below);
  };

  function record(path: string, { stats, since }: { stats: Deno.FileInfo; since: number }): void {
    const known = entries.get(path);
    const [time, isFolder] = [changedAt(stats), stats.isDirectory];
    const isNews = known !== undefined || time >= since;
    const unsettled = !isFolder && Math.abs(Date.now() - time) < (time % 1000 ? TICK : SLOW_TICK);
    const hash = isNews || unsettled ? hashOf(path, stats) : undefined;
    entries.set(path, { stats, hash, unsettled, seen: round });
    if (!isNews || known && isSame(known.stats, stats) && (known.hash ?? hash) === hash) return;
    const edit = hash && hash === known?.hash ? "touched" : "edited";
    changes.push({ path, isFolder, kind: known?.stats.isDirectory === isFolder ? edit : "added" });
  }

  function visit(path: string, walk: { above: string[]; since: number }): void {
    const known = entries.get(path);
    if (known?.seen === round || !known && !roots.has(path) && isIgnored(path)) return;
    const stats = attempt(() => Deno.statSync(path));
    if (!stats || !known && logs.some((it) => it!.ino === stats.ino && it!.dev === stats.dev)) {
      return;
    }
    if (known && !known.unsettled && isSame(known.stats, stats)) known.seen = round;
    else record(path, { stats, since: walk.since });
    if (!stats.isDirectory) return;
    // A link may lead back to a folder above it.
    const real = attempt(() => Deno.realPathSync(path)) ?? path;
    if (walk.above.includes(real)) return;
    const below = { ...walk, above: [...walk.above, real] };
    const folder = join(path, sep);
    for (const { name } of attempt(() => [...Deno.readDirSync(path)]) ?? []) {
      visit(folder + name, below);
    }
  }

  visit(root, { above: [], since: Infinity });
  return {
    scan() {
      round++;
      for (const path of roots) visit(path, { above: [], since: 0 });
      for (const [path, entry] of entries) {
        if (entry.seen === round) continue;
        entries.delete(path);
        changes.push({ path, kind: "removed", isFolder: entry.stats.isDirectory });
      }
      return changes.splice(0);
    },
    scanFiles(paths) {
      for (const path of paths.filter((it) => entries.get(it)?.stats.isFile)) {
        const stats = attempt(() => Deno.statSync(path));
        if (stats?.isFile) record(path, { stats, since: 0 });
      }
      return changes.splice(0);
    },
    mayDiffer(path) {
      const stats = attempt(() => Deno.statSync(path));
      const known = entries.get(path);
      if (!known) return stats !== undefined && !isIgnored(path);
      return !stats || stats.isDirectory || !isSame(known.stats, stats) ||
        known.unsettled === true && known.hash !== hashOf(path, stats);
    },
    include(paths, since) {
      for (const path of paths.filter((it) => !entries.has(it) && !roots.has(it))) {
        roots.add(path);
        visit(path, { above: [], since });
      }
    },
    exclude(next) {
      ignores = next;
      let folder: string | undefined;
      for (const path of entries.keys()) {
        if (roots.has(path) || !(folder && path.startsWith(folder)) && !isIgnored(path)) continue;
        if (entries.get(path)!.stats.isDirectory) folder = path + sep;
        entries.delete(path);
      }
    },
    branches: () => [
      ...(attempt(() => [...Deno.readDirSync(root)]) ?? [])
        .map(({ name }) => join(root, name))
        .filter((path) => entries.get(path)?.stats.isDirectory),
      ...[...roots].filter((path) => entries.has(path) && !isInside(root, path)),
    ],
  };
}
