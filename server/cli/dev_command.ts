import { createDevServer } from "../dev/dev_server.ts";
import { listen, untilSignal } from "../listen.ts";
import type { Command } from "./parse_command.ts";

/** Serves the site with live reload, on loopback unless told otherwise, until a signal. */
export async function run(
  { root, site, cwd, trace, host = "127.0.0.1", port }: Command,
): Promise<void> {
  const { handler, settings, close } = await createDevServer({ root, site, cwd, trace });
  try {
    const { url } = listen(handler, { host, port: port ?? settings.port ?? 8000 });
    const stopped = untilSignal();
    console.log(`Serving at ${url}${settings.pathPrefix} and watching for changes`);
    await stopped;
  } finally {
    close();
  }
}
