import { fstatSync } from "node:fs";
import { join, sep } from "node:path";
import { contentHash } from "../../render/hash.ts";
import { isInside } from "../../render/is_inside.ts";
import { isJunk } from "../../render/site/junk.ts";
import { fromRoot } from "./globs.ts";

/** Folders that tools own. */
const SKIPPED = /^(node_modules|\.(git|hg|svn|jj|slinkit|cache|idea|venv|netlify|wrangler))$/;

/** Two saves this many milliseconds apart may get one time stamp. Some disks count in seconds. */
const SAME_STAMP = 2000;

/** Larger files are told apart by their stamp alone. */
const MAX_HASHED = 4 * 1024 * 1024;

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
  /** Whether a scan may find news at this path. It is cheap, and spares a scan for a stale event. */
  mayDiffer(path: string): boolean;
  /** Looks at these paths too. What is in them counts as changed only if it is newer than `since`. */
  include(paths: string[], since: number): void;
  /** Leaves out the paths that `ignores` picks, given with forward slashes from the root. */
  exclude(ignores: (path: string) => boolean): void;
  /** Every file and folder that the last look found. */
  paths(): string[];
  /** The paths below which a watcher should listen, short of the root itself. */
  branches(): string[];
}

interface Entry {
  stamp: string;
  isFolder: boolean;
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
  let [round, changes] = [0, [] as Change[]];
  // What dev prints may go to a file in the site. Taking that for a change would never end.
  const logs = [1, 2].map((fd) => attempt(() => fstatSync(fd))).filter((it) => it?.isFile());
  const isIgnored = (path: string): boolean => {
    const below = fromRoot(root, path);
    return SKIPPED.test(below.slice(below.lastIndexOf("/") + 1)) || isJunk(below) || ignores(below);
  };

  function visit(path: string, walk: { above: string[]; since: number }): void {
    const known = entries.get(path);
    if (known?.seen === round || !known && !roots.has(path) && isIgnored(path)) return;
    const stats = attempt(() => Deno.statSync(path));
    if (!stats || logs.some((it) => it!.ino === stats.ino && it!.dev === stats.dev)) return;
    const isFolder = stats.isDirectory;
    const [time, stamp] = [changedAt(stats), stampOf(stats)];
    if (known?.stamp === stamp && !known.unsettled) known.seen = round;
    else {
      const isNews = known !== undefined || time >= walk.since;
      const unsettled = !isFolder && Date.now() - time < (time % 1000 ? 20 : SAME_STAMP);
      const hash = isNews || unsettled ? hashOf(path, stats) : undefined;
      entries.set(path, { stamp, isFolder, hash, unsettled, seen: round });
      if (isNews && (known?.stamp !== stamp || known.hash !== hash)) {
        const edit = hash && hash === known?.hash ? "touched" : "edited";
        changes.push({ path, isFolder, kind: known?.isFolder === isFolder ? edit : "added" });
      }
    }
    if (!isFolder) return;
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
      for (const [path, { seen, isFolder }] of entries) {
        if (seen === round) continue;
        entries.delete(path);
        changes.push({ path, kind: "removed", isFolder });
      }
      const found = changes;
      changes = [];
      return found;
    },
    mayDiffer(path) {
      const stats = attempt(() => Deno.statSync(path));
      const known = entries.get(path);
      if (!known) return stats !== undefined && !isIgnored(path);
      return !stats || known.isFolder || known.stamp !== stampOf(stats) ||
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
        if (entries.get(path)!.isFolder) folder = path + sep;
        entries.delete(path);
      }
    },
    paths: () => [...entries.keys()],
    branches: () => [
      ...(attempt(() => [...Deno.readDirSync(root)]) ?? [])
        .map(({ name }) => join(root, name))
        .filter((path) => entries.get(path)?.isFolder),
      ...[...roots].filter((path) => entries.has(path) && !isInside(root, path)),
    ],
  };
}

function changedAt({ mtime, ctime }: Deno.FileInfo): number {
  return ctime?.getTime() ?? mtime?.getTime() ?? 0;
}

function stampOf(stats: Deno.FileInfo): string {
  const { isDirectory, mtime, size, ino } = stats;
  return isDirectory ? "" : `${changedAt(stats)} ${mtime?.getTime()} ${size} ${ino}`;
}

function hashOf(path: string, { isFile, size }: Deno.FileInfo): string | undefined {
  if (!isFile || size > MAX_HASHED) return undefined;
  return attempt(() => contentHash(Deno.readFileSync(path)));
}

/** A file may go, or be closed to us, between one step and the next. It then isn't there. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
