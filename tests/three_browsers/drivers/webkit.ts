/** WebKitGTK's MiniBrowser, over WebDriver, in a display of its own. */

import { findBrowser } from "../../support/find_browser.ts";
import { until } from "../../support/until.ts";
import { clickAt, freePort, sandbox } from "./process.ts";

/** Where to look for WebKit's driver, and how to get it: see `ensureBrowser`. */
export const WEBKIT = {
  name: "WebKit",
  variable: "WEBKIT_DRIVER_PATH",
  programs: ["WebKitWebDriver"],
  places: [],
  packages: ["webkit2gtk-driver", "xvfb"],
  tryOut: async (path) => await (await start(path)).close(),
  start: () => start(findBrowser(WEBKIT, Deno.env.toObject())),
};

/** About one start in forty never gives a session, so a silent one is tried again. */
async function start(path, tries = 3) {
  const box = sandbox();
  try {
    return await connect(path, box);
  } catch (error) {
    await box.close();
    if (error.name === "TimeoutError" && tries > 1) return await start(path, tries - 1);
    throw error;
  }
}

async function connect(path, box) {
  const screen = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1000x800x24"];
  const { value } = await box.spawn("Xvfb", screen, { stdout: "piped" }).stdout.getReader().read();
  const env = { DISPLAY: `:${new TextDecoder().decode(value).trim()}`, LIBGL_ALWAYS_SOFTWARE: "1" };
  const port = freePort();
  box.spawn(path, [`--port=${port}`, "--host=127.0.0.1"], { env });

  async function request(method, to, body) {
    const response = await fetch(`http://127.0.0.1:${port}${to}`, {
      method,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(90_000),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await until(() => request("GET", "/status").catch(() => false));
  const proxy = `127.0.0.1:${box.proxyPort}`;
  const { sessionId } = await request("POST", "/session", {
    capabilities: {
      alwaysMatch: {
        pageLoadStrategy: "none",
        proxy: { proxyType: "manual", httpProxy: proxy, sslProxy: proxy, noProxy: ["127.0.0.1"] },
      },
    },
  });
  const send = (to, body, method = "POST") => request(method, `/session/${sessionId}${to}`, body);
  // The session ends with its last window, so this one stays.
  const first = await send("/window", undefined, "GET");

  return {
    async newWindow() {
      await send("/window", { handle: first });
      // In a tab, the driver never finishes a click.
      const { handle } = await send("/window/new", { type: "window" });
      await send("/window", { handle });
      return {
        goto: (url) => send("/url", { url }),
        evaluate: (expression) =>
          send("/execute/sync", { script: `return ${expression}`, args: [] }),
        click: (point) => send("/actions", { actions: clickAt(point) }),
        close: () => send("/window", undefined, "DELETE"),
      };
    },
    async close() {
      await send("", undefined, "DELETE").finally(box.close);
    },
  };
}
