/**
 * Gives `fs.stat` the times that Node reports. Deno cuts them to whole milliseconds, where Node
 * keeps the fraction in `mtimeMs` and rounds `mtime`, and plugins hash these into file names. Deno
 * has no API for the fraction, and `bigint: true` only pads the milliseconds with zeros. So this
 * calls libc's `statx`, on Linux only.
 */

import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { attempt } from "../../base/attempt.ts";
import { once } from "../../base/memo.ts";
import { openLibc } from "../../base/runtime.ts";
import type { Untyped } from "../../base/untyped.ts";

const DONE = Symbol.for("slinkit.fileTimes");

/** The offset of each time in Linux's `struct statx`, which is the same on all processors. */
const OFFSETS = { atime: 64, birthtime: 80, ctime: 96, mtime: 112 };
const [AT_FDCWD, STATX_ALL, STATX_SIZE] = [-100, 0xfff, 256];

/**
 * Patches `fs.statSync`, `fs.stat` and `fs.promises.stat` to give Node's times. A named import, as
 * in `import { stat }`, keeps Deno's.
 */
export function useNodeFileTimes(): void {
  const module: Untyped = fs;
  if (module[DONE]) return;
  module[DONE] = true;
  const statx = { parameters: ["i32", "buffer", "i32", "u32", "buffer"], result: "i32" } as const;
  const library = once(() => attempt(() => openLibc({ statx })));

  function refine(stats: Untyped, path: unknown): unknown {
    if (typeof stats?.mtimeMs !== "number") return stats;
    const name = new TextEncoder().encode(`${path instanceof URL ? fileURLToPath(path) : path}\0`);
    const result = new Uint8Array(STATX_SIZE);
    if (library()?.statx(AT_FDCWD, name, 0, STATX_ALL, result) !== 0) return stats;
    const view = new DataView(result.buffer);
    for (const [time, offset] of Object.entries(OFFSETS)) {
      const seconds = Number(view.getBigInt64(offset, true));
      stats[`${time}Ms`] = seconds * 1e3 + view.getUint32(offset + 8, true) / 1e6;
      stats[time] = new Date(Math.round(stats[`${time}Ms`]));
    }
    return stats;
  }

  const { statSync, stat, promises: { stat: statAsync } } = module;
  module.statSync = (path: unknown, options: unknown) => refine(statSync(path, options), path);
  module.promises.stat = async (path: unknown, options: unknown) =>
    refine(await statAsync(path, options), path);
  module.stat = (path: unknown, ...rest: Untyped[]) => {
    const done = rest.pop();
    stat(path, ...rest, (error: unknown, stats: unknown) => done(error, refine(stats, path)));
  };
}
