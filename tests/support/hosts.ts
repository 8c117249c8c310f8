/** Real HTTP on loopback: any handler, and a file server that knows nothing of Slinkit. */

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { lookup } from "mrmime";

/** Serves a handler on a free port. Hold it with `await using`. */
export function serve(handler) {
  const abort = new AbortController();
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, signal: abort.signal, onListen() {} },
    handler,
  );
  return {
    origin: `http://127.0.0.1:${server.addr.port}`,
    [Symbol.asyncDispose]() {
      abort.abort();
      return server.finished;
    },
  };
}

/** A handler that answers from a folder as a plain static host does, ignoring the query. */
export function staticFiles(folder, prefix = "/") {
  const send = (file, status) =>
    new Response(readFileSync(file), { status, headers: { "content-type": lookup(file) ?? "" } });
  const isFile = (file) => statSync(file, { throwIfNoEntry: false })?.isFile();
  return (request) => {
    const { pathname, search } = new URL(request.url);
    const file = join(folder, decodeURIComponent(pathname).slice(prefix.length));
    const inside = pathname.startsWith(prefix);
    if (inside && isFile(file)) return send(file, 200);
    if (inside && isFile(join(file, "index.html"))) {
      return pathname.endsWith("/")
        ? send(join(file, "index.html"), 200)
        : new Response(null, { status: 301, headers: { location: `${pathname}/${search}` } });
    }
    const missing = join(folder, "404.html");
    return isFile(missing) ? send(missing, 404) : new Response("Not found", { status: 404 });
  };
}
