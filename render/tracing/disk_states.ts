import { join } from "node:path";
import { attempt } from "../base/attempt.ts";
import { contentHash } from "../base/hash.ts";
import { listFiles } from "../base/list_files.ts";
import type { FileStats } from "../base/runtime.ts";
import { TOOL_FOLDERS } from "../base/tool_folders.ts";
import type { ReadKind } from "./listener.ts";

/** A file newer than this, in ms, could be saved again without its timestamps changing. */
const TIMESTAMP_RESOLUTION = 2000;

/**
 * Maps a path to a stamp (size, times and inode) and a hash. An unchanged stamp saves rereading the
 * file.
 */
export type Stamps = Record<string, [stamp: string, hash: string]>;

/** Returns a file's size, times and inode as one string. */
export function stampOf({ size, mtime, ctime, ino }: FileStats): string {
  return `${size} ${Number(mtime)} ${Number(ctime)} ${ino}`;
}

/** Describes the current state of files and environment variables as comparable strings. */
export interface DiskStates {
  answer(kind: ReadKind, subject: string): string;
  /** Returns the hash of a file, or undefined if it doesn't exist or can't be read. */
  hashOf(file: string): string | undefined;
  /** Lists the files below a folder, except in the output folder and in folders such as `.git`. */
  filesBelow(folder: string): string[];
  /** The stamps of the files that have been hashed. */
  stamps: Stamps;
}

/**
 * Creates a reader of the state of files and variables. `earlier` returns the last export's stamps,
 * which save hashing unchanged files, and `output` returns the output folder, which listings skip.
 */
export function createDiskStates(
  known: { earlier(): Stamps | undefined; output(): string | undefined },
): DiskStates {
  const stamps: Stamps = {};
  // Listings omit these folders, because a fresh clone lacks them.
  const isSkipped = (path: string): boolean => TOOL_FOLDERS.test(path) || path === known.output();
  const filesBelow = (folder: string): string[] =>
    listFiles(folder, (path) => isSkipped(join(folder, path)));

  function hashOf(file: string): string | undefined {
    const stats = attempt(() => Deno.statSync(file));
    if (!stats?.isFile) return undefined;
    const [changed, modified] = [Number(stats.ctime), Number(stats.mtime)];
    const stamp = stampOf(stats);
    const last = stamps[file] ?? known.earlier()?.[file];
    const hash = last?.[0] === stamp
      ? last[1]
      : attempt(() => contentHash(Deno.readFileSync(file)));
    if (hash && Date.now() - Math.max(changed, modified) > TIMESTAMP_RESOLUTION) {
      stamps[file] = [stamp, hash];
    }
    return hash;
  }

  function answer(kind: ReadKind, subject: string): string {
    if (kind === "variable") return JSON.stringify(Deno.env.get(subject) ?? null);
    if (kind === "variables") return Object.keys(Deno.env.toObject()).sort().join();
    const stats = attempt(() => Deno.statSync(subject));
    if (!stats) return "none";
    if (kind === "kind") return stats.isDirectory ? "folder" : "file";
    if (kind === "size") return `${stats.isFile && stats.size}`;
    if (kind === "times") return [stats.birthtime, stats.ctime, stats.mtime].map(Number).join();
    if (!stats.isDirectory) return hashOf(subject) ?? "unreadable";
    if (kind === "names") {
      const names = attempt(() => Array.from(Deno.readDirSync(subject), ({ name }) => name)) ?? [];
      return names.filter((name) => !isSkipped(join(subject, name))).sort().join("/");
    }
    // A "file" read of a folder is a recursive copy, so it depends on the files' contents too.
    const hashes = kind === "file" ? (path: string) => hashOf(join(subject, path)) : () => "";
    return filesBelow(subject).map((path) => `${path}\0${hashes(path)}`).join("\0");
  }

  return { answer, hashOf, filesBelow, stamps };
}
