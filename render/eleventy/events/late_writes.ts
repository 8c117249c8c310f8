import fs from "node:fs";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import type { Untyped } from "../../base/untyped.ts";

const WRITERS = ["appendFile", "copyFile", "cp", "rename", "writeFile"];

/** How often to check for pending writes, and how long to wait for them, in milliseconds. */
const [POLL_INTERVAL, TIMEOUT] = [5, 2000];

/**
 * Calls `run`, then waits for any file writes that it started without awaiting them. Eleventy is
 * slow enough that such writes finish in time, but Slinkit would read a file that is still empty.
 */
export async function withLateWrites(run: () => Promise<void>): Promise<void> {
  const module: Untyped = fs;
  // Deno lists pending `fs/promises` calls as active resources (Deno 2.5 has no such list).
  // It doesn't list calls that take a callback, so those are counted by wrapping them below.
  const promised = (): number =>
    process.getActiveResourcesInfo?.().filter((kind) => kind.startsWith("FSReq")).length ?? 0;
  const before = promised();
  let open = 0;
  const restorers = WRITERS.map((name) => {
    const original = module[name];
    const counted = module[name] = (...args: unknown[]) => {
      const done = args.at(-1);
      if (typeof done !== "function") return original(...args);
      original(...args.slice(0, -1), (...results: unknown[]) => (open--, done(...results)));
      open++;
    };
    return () => module[name] === counted && (module[name] = original);
  });
  try {
    await run();
    const deadline = Date.now() + TIMEOUT;
    // Pause at least once, because a write through `import { writeFile } from "node:fs"` isn't
    // counted.
    do await setTimeout(POLL_INTERVAL); while (
      (open > 0 || promised() > before) && Date.now() < deadline
    );
  } finally {
    for (const restore of restorers) restore();
  }
}

/**
 * Gives time to the reads that a config or a plugin started without awaiting them. Eleventy reads
 * its pages asynchronously, so those finish first. Slinkit could render every page before they do.
 */
export async function allowLateReads(root: string): Promise<void> {
  await setTimeout(POLL_INTERVAL);
  // On a busy machine they may not have begun yet, and this call queues up behind them.
  await fs.promises.realpath(root);
}
