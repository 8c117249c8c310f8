import { SiteError } from "../../render/base/site_error.ts";
import { createFileWriter, type Folders, type Write } from "./write_files.ts";

/** An export with fewer files than this starts no worker. */
const FIRST_BATCH = 200;

/** How many files go to the worker at a time. A larger batch lives long enough to be costly to free. */
const BATCH = 32;

/** How many batches may wait for a slow disk, which bounds the memory that they take. */
const MAX_WAITING = 16;

/** Writes files in order, on another thread, so that the disk's time overlaps with rendering. */
export interface WriteQueue {
  add(write: Write): void;
  /** Waits while the disk is far behind. */
  keepUp(): Promise<void> | undefined;
  /** Waits until all that was added is on disk, and throws if any of it could not be written. */
  flush(): Promise<void>;
  /** Ends the thread, once it has written what it was sent. */
  close(): Promise<void>;
}

/** An empty queue. */
export function createWriteQueue(folders: Folders): WriteQueue {
  const writeHere = createFileWriter(folders);
  const waiting: PromiseWithResolvers<void>[] = [];
  const failures: string[] = [];
  let batch: Write[] = [];
  let worker: Worker | undefined;

  function startWorker(): Worker {
    const started = new Worker(new URL("./write_worker.ts", import.meta.url), { type: "module" });
    started.postMessage(folders);
    started.onmessage = ({ data }: MessageEvent<string[]>) => {
      failures.push(...data);
      waiting.shift()!.resolve();
    };
    return started;
  }

  function send(): void {
    (worker ??= startWorker()).postMessage(batch);
    waiting.push(Promise.withResolvers());
    batch = [];
  }

  return {
    add(write) {
      if (batch.push(write) >= (worker ? BATCH : FIRST_BATCH)) send();
    },
    keepUp: () => waiting.length > MAX_WAITING ? waiting[0]!.promise : undefined,
    async flush() {
      if (worker) send();
      else failures.push(...writeHere(batch.splice(0)));
      await waiting.at(-1)?.promise;
      if (failures.length > 0) throw new SiteError(failures[0]!);
    },
    async close() {
      await waiting.at(-1)?.promise;
      worker?.terminate();
    },
  };
}
