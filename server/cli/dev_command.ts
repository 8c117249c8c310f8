import { startWorker } from "../dev/start_worker.ts";
import { listen, untilSignal } from "../listen.ts";
import type { Command } from "./parse_command.ts";

/** Serves the site with live reload, on loopback unless told otherwise, until a signal. */
export async function run(
  { root, site, cwd, trace, environment = {}, host = "127.0.0.1", port }: Command,
): Promise<void> {
  // The worker has the most to load, so it starts before this thread loads its own share.
  const worker = startWorker({ trace });
  const { createDevServer } = await import("../dev/dev_server.ts");
  const opening = { root, site, cwd, trace };
  const { handler, settings, close } = await createDevServer(opening, { worker, environment });
  try {
    const { url } = listen(handler, { host, port: port ?? settings.port ?? 8000 });
    const stopped = untilSignal();
    console.log(`Serving at ${url}${settings.pathPrefix} and watching for changes`);
    await stopped;
  } finally {
    close();
  }
}
