/** What the drivers of Firefox and WebKit share. */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../support/hosts.ts";

/** A port that was free a moment ago. */
export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** A browser's own home folder, and a proxy that keeps it from reaching beyond this machine. */
export function sandbox() {
  const home = mkdtempSync(join(tmpdir(), "slinkit-browser-"));
  const proxy = serve(() => new Response(null, { status: 403 }));
  const children = [];
  return {
    home,
    proxyPort: Number(new URL(proxy.origin).port),
    spawn(program, args, { env, stdout = "null" } = {}) {
      const folders = ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"];
      env = { ...Object.fromEntries(folders.map((it) => [it, home])), ...env };
      const options = { args, env, stdin: "null", stdout, stderr: "null" };
      children.unshift(new Deno.Command(program, options).spawn());
      return children[0];
    },
    async close() {
      for (const child of children) {
        try {
          child.kill();
        } catch {
          // It has ended by itself.
        }
        await child.status;
      }
      await proxy[Symbol.asyncDispose]();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** The input actions of a click at a point, as WebDriver and BiDi both take them. */
export function clickAt([x, y]) {
  const actions = [
    { type: "pointerMove", x, y },
    { type: "pointerDown", button: 0 },
    { type: "pointerUp", button: 0 },
  ];
  return [{ type: "pointer", id: "mouse", actions }];
}
