/** Starts a worker. It loads Slinkit, and nothing of a site until it is asked to open one. */
export function startWorker({ trace }: { trace: boolean }): Worker {
  const name = trace ? "trace" : "";
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module", name });
}
