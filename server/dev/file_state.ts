import { contentHash } from "../../render/base/hash.ts";

/** Larger files are told apart by their times and size alone. */
const MAX_HASHED = 4 * 1024 * 1024;

/** When a file was last written or moved, in milliseconds. */
export function changedAt({ mtime, ctime }: Deno.FileInfo): number {
  // Deno gives `ctime` in whole seconds, and a move leaves `mtime` as it was.
  return Math.max(ctime?.getTime() ?? 0, mtime?.getTime() ?? 0);
}

/** Whether two looks at a path found the same. A folder is the same whatever is in it. */
export function isSame(a: Deno.FileInfo, b: Deno.FileInfo): boolean {
  if (a.isDirectory || b.isDirectory) return a.isDirectory === b.isDirectory;
  return a.size === b.size && a.ino === b.ino && a.ctime?.getTime() === b.ctime?.getTime() &&
    a.mtime?.getTime() === b.mtime?.getTime();
}

/** A hash of a file's bytes, unless it is large or can't be read. */
export function hashOf(path: string, { isFile, size }: Deno.FileInfo): string | undefined {
  if (!isFile || size > MAX_HASHED) return undefined;
  return attempt(() => contentHash(Deno.readFileSync(path)));
}

/** A file may go, or be closed to us, between one step and the next. It then isn't there. */
export function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
