/** Firefox, over WebDriver BiDi. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "../../support/find_browser.ts";
import { until } from "../../support/until.ts";
import { clickAt, freePort, sandbox } from "./process.ts";

/** Where to look for Firefox, and how to get it: see `ensureBrowser`. */
export const FIREFOX = {
  name: "Firefox",
  variable: "FIREFOX_PATH",
  programs: ["firefox-esr", "firefox"],
  places: ["/Applications/Firefox.app/Contents/MacOS/firefox"],
  packages: ["firefox-esr"],
  tryOut: async (path) => await (await start(path)).close(),
  start: () => start(findBrowser(FIREFOX, Deno.env.toObject())),
};

function preferences(proxyPort) {
  return {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "media.autoplay.default": 0,
  };
}

async function start(path) {
  const box = sandbox();
  const lines = Object.entries(preferences(box.proxyPort))
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(box.home, "user.js"), lines.join(""));
  const port = freePort();
  box.spawn(path, [
    "--headless",
    "--no-remote",
    "--profile",
    box.home,
    `--remote-debugging-port=${port}`,
  ]);
  const socket = await until(() =>
    new Promise((done) => {
      const it = new WebSocket(`ws://127.0.0.1:${port}/session`);
      it.onopen = () => done(it);
      it.onerror = () => setTimeout(done, 200);
    })
  ).catch(async (error) => {
    await box.close();
    throw error;
  });

  const replies = [];
  socket.onmessage = ({ data }) => {
    const { id, type, result, message } = JSON.parse(data);
    if (type === "error") replies[id].reject(new Error(message));
    else replies[id]?.resolve(result);
  };
  function send(method, params) {
    const id = replies.push(Promise.withResolvers()) - 1;
    socket.send(JSON.stringify({ id, method, params }));
    return replies[id].promise;
  }
  await send("session.new", { capabilities: {} });

  return {
    async newWindow() {
      const { context } = await send("browsingContext.create", { type: "tab" });
      await send("browsingContext.setViewport", { context, viewport: { width: 800, height: 600 } });
      return {
        goto: (url) => send("browsingContext.navigate", { context, url, wait: "none" }),
        async evaluate(expression) {
          const reply = await send("script.evaluate", {
            expression,
            target: { context },
            awaitPromise: true,
          });
          if (reply.exceptionDetails) throw new Error(reply.exceptionDetails.text);
          return reply.result.value;
        },
        click: (point) => send("input.performActions", { context, actions: clickAt(point) }),
        close: () => send("browsingContext.close", { context }),
      };
    },
    async close() {
      socket.close();
      await box.close();
    },
  };
}
