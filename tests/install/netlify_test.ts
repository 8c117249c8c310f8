/** An export behind Netlify's own emulator, which hands what it lacks to a running server. */

import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { createApp } from "../../mod.ts";
import { launchChromium } from "../support/chromium.ts";
import { watchServer } from "../support/cli.ts";
import { serve } from "../support/hosts.ts";
import { page } from "../support/pages.ts";
import { run, start } from "../support/programs.ts";
import { goShopping, shop } from "../support/shop.ts";
import { exported, openSite, writeSite } from "../support/sites.ts";

const tools = writeSite({ "package.json": "{}" });
await run(["npm", "install", "--prefer-offline", "--ignore-scripts", "@netlify/dev@4.18"], {
  cwd: tools,
});
copyFileSync(join(import.meta.dirname, "netlify_emulator.mjs"), join(tools, "emulator.mjs"));

const MORE = {
  "netlify.toml": '[build]\npublish = "_site"',
  "about.md": page({ redirectFrom: "/about.html" }, "THE ABOUT PAGE"),
};

Deno.test("a shop on Netlify, with its server elsewhere", async (t) => {
  const app = createApp((await openSite({ ...shop(), ...MORE })).site);
  const asked = [];
  await using server = serve((request, info) => {
    asked.push(new URL(request.url).pathname);
    return app.fetch(request, info);
  });
  const root = writeSite({ ...shop(`config.setServerOrigin("${server.origin}");`), ...MORE });
  await exported(root, { output: "_site" });
  await using netlify = await watchServer(start(["node", "emulator.mjs", root], { cwd: tools }));
  const { origin } = netlify;

  await using browser = await launchChromium();
  for (const javaScriptEnabled of [true, false]) {
    const name = `a customer with JavaScript ${javaScriptEnabled ? "on" : "off"}`;
    await t.step(name, () => goShopping(browser, { origin, javaScriptEnabled }));
  }

  await t.step("the server was asked only for what the export lacks", () => {
    for (const path of ["/product/2/", "/_slinkit/page/product/2.json", "/account/"]) {
      assert.ok(asked.includes(path), path);
    }
    assert.deepEqual(asked.filter((it) => /^\/$|product\/1|thanks/.test(it)), []);
  });

  await t.step("a post from another origin is refused there too", async () => {
    const headers = { origin: "https://other.example" };
    const response = await fetch(`${origin}/sign-in/`, { method: "POST", headers });
    await response.body.cancel();
    assert.equal(response.status, 403);
  });

  await t.step("a redirect from about.html doesn't hide /about/", async () => {
    for (const path of ["/about/", "/about.html"]) {
      const response = await fetch(origin + path);
      assert.match(await response.text(), /THE ABOUT PAGE/);
      assert.equal(response.url, `${origin}/about/`);
    }
  });
});
