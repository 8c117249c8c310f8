/** Exports behind Netlify's own emulator, with a function or with a server elsewhere. */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createApp } from "../../mod.ts";
import { launchChromium } from "../support/chromium.ts";
import { serve } from "../support/hosts.ts";
import { page } from "../support/pages.ts";
import { goShopping, shop } from "../support/shop.ts";
import { exported, openSite, writeSite } from "../support/sites.ts";
import { exportFor } from "../support/targets.ts";
import { emulate } from "./netlify_tools.ts";

const MORE = {
  // Netlify's build looks in that folder for functions by itself, and the emulator doesn't.
  "netlify.toml": '[build]\npublish = "_site"\n[functions]\ndirectory = ".netlify/v1/functions"',
  "about.md": page({ redirectFrom: "/about.html" }, "THE ABOUT PAGE"),
};

Deno.test("a shop on Netlify, with its server elsewhere", async (t) => {
  // Purges go to the model of the CDN.
  const host = {
    env: { NETLIFY_PURGE_API_TOKEN: "test" },
    fetch: (_, init) => fetch(`${origin}/purge`, init),
  };
  const app = createApp((await openSite({ ...shop(), ...MORE })).site, { host });
  const asked = [];
  await using server = serve((request, info) => {
    asked.push(new URL(request.url).pathname);
    return app.fetch(request, info);
  });
  const root = writeSite({ ...shop(`config.setServerOrigin("${server.origin}");`), ...MORE });
  await exported(root, { output: "_site" });
  await using netlify = await emulate(root);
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

/** The emulator starts the function anew for each request, so the shop keeps its state in files. */
function shopWithFiles(state) {
  const files = shop(`
    // Purges go to the model of the CDN, on this machine.
    if (process.env.PURGE_URL) {
      process.env.NETLIFY_PURGE_API_TOKEN = "test";
      const { fetch } = globalThis;
      globalThis.fetch = (_, init) => fetch(process.env.PURGE_URL, init);
    }`);
  const stored = (name) => JSON.stringify(join(state, name));
  return {
    ...files,
    // The emulator garbles a multipart body: it marks it as base64 and doesn't encode it. So this
    // shop takes no upload, and packaged_test.ts sends one to the function.
    "order.pug": files["order.pug"].replace(' enctype="multipart/form-data"', ""),
    "_orders.js": `import fs from "node:fs";
      export const orders = JSON.parse(fs.readFileSync(${stored("orders")}));
      const value = (it) => fs.writeFileSync(${stored("orders")}, JSON.stringify([...orders, it]));
      Object.defineProperty(orders, "push", { value });`,
    "price.11tydata.js": 'import fs from "node:fs";' + files["price.11tydata.js"]
      .replace("price = 10", `price = Number(fs.readFileSync(${stored("price")}))`)
      .replace("price++", `fs.writeFileSync(${stored("price")}, String(++price))`),
  };
}

Deno.test("a shop on Netlify, with a function", async (t) => {
  const state = writeSite({ orders: "[]", price: "10" });
  const root = writeSite({
    ...shopWithFiles(state),
    ...MORE,
    "_redirects": "/hats/* /product/1/ 302",
    "echo.liquid": page(
      { dynamic: true, redirectFrom: "/old-echo/" },
      "Word: {{ request.query.word }}",
    ),
  });
  await exportFor("netlify", root);
  await using netlify = await emulate(root);
  const { origin } = netlify;
  const get = async (path, headers) => {
    const response = await fetch(origin + path, { headers, redirect: "manual" });
    return Object.assign(response, { words: await response.text() });
  };

  await using browser = await launchChromium();
  for (const javaScriptEnabled of [true, false]) {
    const name = `a customer with JavaScript ${javaScriptEnabled ? "on" : "off"}`;
    // No instance outlives its request, and the CDN has a copy for each query of a partial.
    const limits = { uploads: false, keepsRenders: !javaScriptEnabled };
    await t.step(name, () => goShopping(browser, { origin, javaScriptEnabled, ...limits }));
  }

  await t.step("static pages are files, and guarded ones are not", () => {
    const isFile = (path) => existsSync(join(root, "_site", path, "index.html"));
    assert.deepEqual(["", "product/1", "account"].map(isFile), [true, true, false]);
  });

  await t.step("the CDN keeps a page, its partial and each query apart", async () => {
    const [whole, partial] = [await get("/sales/"), await get("/_slinkit/page/sales.json?have=")];
    assert.equal(whole.headers.get("x-cache"), "hit");
    assert.match(whole.headers.get("netlify-cdn-cache-control"), /s-maxage=\d+.*durable/);
    assert.match(whole.words, /^<!DOCTYPE html>/);
    const names = JSON.parse(partial.words).gives.map(([name]) => name);
    assert.match(partial.words, /<nav>/);
    assert.doesNotMatch((await get(`/_slinkit/page/sales.json?have=${names}`)).words, /<nav>/);
    for (const word of ["one", "two"]) {
      assert.match((await get(`/echo/?word=${word}`)).words, new RegExp(`Word: ${word}`));
    }
  });

  await t.step("the CDN gives no one what the customers saw", async () => {
    assert.equal((await get("/account/")).headers.get("location"), "/sign-in/");
    assert.doesNotMatch((await get("/_slinkit/page/account.json")).words, /MEMBERS/);
    assert.doesNotMatch((await get("/cart/")).words, /<li>/);
  });

  await t.step("redirectFrom and the site's own rules still apply", async () => {
    const [moved, own] = [await get("/old-echo/"), await get("/hats/red")];
    const to = ({ status, headers }) => [status, new URL(headers.get("location"), origin).pathname];
    assert.deepEqual(to(own), [302, "/product/1/"]);
    assert.match((await get("/about/")).words, /THE ABOUT PAGE/);
    assert.deepEqual(to(moved), [301, "/echo/"]);
  });
});
