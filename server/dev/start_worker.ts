/** Starts a worker. It loads Slinkit, and nothing of a site until it is asked to open one. */
export function startWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}
