import process from "node:process";

/**
 * Node's module, never imported. Deno fixes its names at the first `import`, which must come after
 * the record has wrapped `Worker`, and panics if a hook gives another module in its place.
 */
export const workerThreads: typeof import("node:worker_threads") = process.getBuiltinModule(
  "node:worker_threads",
);
