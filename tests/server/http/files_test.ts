import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { exportSite } from "../../../mod.ts";
import { createBoundedCache } from "../../../server/http/bounded_cache.ts";
import { serve } from "../../support/hosts.ts";
import { openSite, writeSite } from "../../support/sites.ts";

/** Sends a path exactly as it is written, which `fetch` would tidy first. */
async function rawGet(origin, path) {
  const connection = await Deno.connect({ hostname: "127.0.0.1", port: +new URL(origin).port });
  const request = `GET ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`;
  await connection.write(new TextEncoder().encode(request));
  return await new Response(connection.readable).text();
}

Deno.test("files get their content types", async () => {
  const types = {
    "a.css": "text/css; charset=utf-8",
    "a.mjs": "text/javascript; charset=utf-8",
    "a.svg": "image/svg+xml; charset=utf-8",
    "a.WOFF2": "font/woff2",
    "a.mp4": "video/mp4",
    "a.ico": "image/x-icon",
    "a.constructor": "application/octet-stream",
  };
  const { app } = await openSite(
    Object.fromEntries(Object.keys(types).map((name) => [`assets/${name}`, "x"])),
  );
  for (const [name, type] of Object.entries(types)) {
    const { headers } = await app.request(`/assets/${name}`, { method: "HEAD" });
    assert.equal(headers.get("content-type"), type);
    assert.equal(headers.get("x-content-type-options"), "nosniff");
  }
});

Deno.test("media is sent in the range that is asked for", async () => {
  const { app } = await openSite({ "assets/a.mp4": "0123456789" });
  const ask = async (headers) => {
    const response = await app.request("/assets/a.mp4", { headers });
    return [response.status, response.headers.get("content-range"), await response.text()];
  };
  assert.deepEqual(await ask({ range: "bytes=2-4" }), [206, "bytes 2-4/10", "234"]);
  assert.deepEqual(await ask({ range: "bytes=7-" }), [206, "bytes 7-9/10", "789"]);
  assert.deepEqual(await ask({ range: "bytes=-2" }), [206, "bytes 8-9/10", "89"]);
  assert.deepEqual(await ask({ range: "bytes=8-99" }), [206, "bytes 8-9/10", "89"]);
  assert.deepEqual(await ask({ range: "bytes=10-" }), [416, "bytes */10", ""]);
  assert.deepEqual(await ask({ range: "bytes=5-2" }), [200, null, "0123456789"]);
  assert.deepEqual(await ask({ range: "bytes=2-4", "if-range": '"old"' }), [
    200,
    null,
    "0123456789",
  ]);
});

Deno.test("no spelling of a path reaches sources, data, config or secrets", async () => {
  const secrets = [
    "index.md",
    "_data/site.json",
    "_includes/a.pug",
    "slinkit.config.js",
    ".env",
    ".git/config",
  ];
  const { app } = await openSite({
    "index.md": "---\nnote: SECRET\n---\nHome",
    "_data/site.json": '"SECRET"',
    "_includes/a.pug": "//- SECRET",
    "slinkit.config.js": "export default () => {} // SECRET",
    ".env": "KEY=SECRET",
    ".git/config": "SECRET",
    "assets/a.txt": "public",
    "_site/a.png": "written by a plugin",
  });
  await using server = serve(app.fetch);
  const ways = [
    "/",
    "//",
    "/./",
    "/assets/../",
    "/assets/%2e%2e/",
    "/assets/..%2f",
    "/assets/..%5c",
  ];
  ways.push("/assets/%252e%252e/", "/..%2f", "/%00/../", "/_slinkit/page/../../", "/%c0%ae%c0%ae/");
  for (const way of ways) {
    for (const secret of secrets) {
      const reply = await rawGet(server.origin, way + secret);
      assert.match(reply, /^HTTP\/1.1 404/, way + secret);
      assert.doesNotMatch(reply, /SECRET/);
    }
  }
  assert.match(await rawGet(server.origin, "/assets/a.txt"), /public$/);
});

Deno.test("no redirect leads off the origin", async () => {
  const { app } = await openSite({ "about.md": "", "example.com.md": "" });
  await using server = serve(app.fetch);
  for (const path of ["//example.com", "/%2fexample.com", "/\\example.com", "/%5cexample.com"]) {
    assert.doesNotMatch(await rawGet(server.origin, path), /^location: (?!\/[^/\\])/im, path);
  }
  assert.match(await rawGet(server.origin, "/example.com"), /^location: \/example.com\/\r$/im);
});

Deno.test("what a plugin wrote to the output is served, and what an export left is not", async () => {
  const root = writeSite({ "gone.md": "Old", "assets/gone.txt": "Old" });
  await exportSite((await openSite(root, { mode: "export" })).site);
  rmSync(join(root, "gone.md"));
  rmSync(join(root, "assets/gone.txt"));
  writeSite({ "_site/img/a.png": "pixels" }, root);
  const { app, get } = await openSite(root);
  assert.equal(await get("/img/a.png"), "pixels");
  for (const url of ["/gone/", "/gone/index.html", "/assets/gone.txt"]) {
    assert.equal((await app.request(url)).status, 404);
  }
});

Deno.test("a full cache drops what was not used again", async () => {
  const cache = createBoundedCache({ capacity: 3, weigh: () => 1 });
  const made = [];
  for (const key of "abcadeabe") await cache(key, () => Promise.resolve(made.push(key)));
  assert.equal(made.join(""), "abcdeb");
});
