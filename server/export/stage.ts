import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Body } from "../../render/base/data.ts";
import { SiteError } from "../../render/base/site_error.ts";
import { foldCase, unportableName } from "./check_output.ts";
import type { Write } from "./write_files.ts";
import { createWriteQueue, type WriteQueue } from "./write_queue.ts";

/**
 * The staging area, which keeps an export's files out of the output folder until all are ready. A
 * file that is already in the output folder with the same bytes is not written at all.
 */
export interface Stage extends Pick<WriteQueue, "keepUp" | "flush"> {
  /** The folder that holds the new and changed files. */
  folder: string;
  /** Every path of the export, changed or not. */
  paths: Set<string>;
  /** The paths that were written more than once. */
  repeated: Set<string>;
  write(path: string, body: Body): void;
  /**
   * Adds files that are already up to date in the output folder. Returns false, and adds none, if
   * one has to be written all the same.
   */
  keep(paths: string[]): boolean;
  copy(path: string, source: string): void;
  /** Returns the text that was last written to a path. */
  read(path: string): Promise<string>;
  /** Removes any staged files that have not been published. */
  discard(): Promise<void>;
}

/**
 * Creates an empty staging area in `folder`. `earlier` lists the paths that the last export wrote.
 */
export function createStage(
  folder: string,
  { output, earlier }: { output: string; earlier: string[] },
): Stage {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const queue = createWriteQueue({
    stage: folder,
    output: existsSync(output) ? output : undefined,
  });
  const paths = new Set<string>();
  const repeated = new Set<string>();
  const parents = new Set([""]);
  const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

  // Always write a path whose case has changed. On a case-insensitive disk the old file would look
  // like an up-to-date copy, and then be deleted as stale.
  const byFoldedCase = new Map(earlier.map((path) => [foldCase(path), path]));
  const hasNewCase = (path: string): boolean =>
    byFoldedCase.size > 0 && (byFoldedCase.get(foldCase(path)) ?? path) !== path;

  function claim(path: string): string {
    // Windows would write some of these elsewhere without a word, such as `a:b` to a stream of `a`.
    const problem = Deno.build.os === "windows" && unportableName(path);
    if (problem) throw problem;
    let clash = parents.has(path) && path;
    for (let parent = parentOf(path); !parents.has(parent); parent = parentOf(parent)) {
      if (paths.has(parent)) clash = parent;
      parents.add(parent);
    }
    if (clash) {
      throw new SiteError(`The export would need ${clash} as both a file and a folder.`, {
        hint: "Change one `permalink`. One that ends in / makes a folder with an index.html.",
      });
    }
    paths.add(path);
    return path;
  }

  function add(write: Write): void {
    write.isRepeat = paths.has(write.path);
    if (write.isRepeat) repeated.add(write.path);
    write.force = hasNewCase(claim(write.path));
    queue.add(write);
  }

  return {
    folder,
    paths,
    repeated,
    keep(kept) {
      if (kept.some((path) => paths.has(path) || hasNewCase(path))) return false;
      kept.forEach(claim);
      return true;
    },
    keepUp: queue.keepUp,
    flush: queue.flush,
    write: (path, body) => add({ path, body }),
    copy: (path, source) => add({ path, source }),
    async read(path) {
      await queue.flush();
      return readFileSync([join(folder, path), join(output, path)].find(existsSync)!, "utf8");
    },
    async discard() {
      await queue.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
