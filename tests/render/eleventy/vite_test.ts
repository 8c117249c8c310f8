import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES } from "../../oracle/fixtures.ts";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { readTree, writeSite } from "../../support/sites.ts";
import { until } from "../../support/until.ts";

function viteSite() {
  const root = writeSite({
    "package.json": '{ "type": "module" }',
    "eleventy.config.js": `
      import vite from "@11ty/eleventy-plugin-vite";
      export default function (config) {
        config.addPlugin(vite, { viteOptions: { cacheDir: ".vite", server: { ws: false } } });
        config.addPassthroughCopy("app.ts");
      }`,
    "app.ts": "const n: number = 41; console.log(n);",
    "index.html": '<h1>{{ "first" }}</h1><script type="module" src="/app.ts"></script>',
  });
  symlinkSync(PACKAGES, join(root, "node_modules"), "junction");
  return root;
}

Deno.test("Vite's plugin builds the export", async () => {
  const root = viteSite();
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  const files = readTree(join(root, "_site"));
  assert.match(files[/src="\/(assets\/.*?\.js)"/.exec(files["index.html"])[1]], /41/);
});

Deno.test("under dev Vite compiles scripts, and pages follow their edits and faults", async () => {
  const root = viteSite();
  await using server = await startSlinkit(["dev", root]);
  const script = await fetch(`${server.origin}/app.ts`);
  assert.match(script.headers.get("content-type"), /javascript/);
  assert.match(await script.text(), /^const n = 41;/);

  const page = async () =>
    (await fetch(server.origin, { headers: { accept: "text/html" } })).text();
  assert.match(await page(), /@vite\/client.*<h1>first<\/h1>/s);
  writeSite({ "index.html": "<h1>second</h1>" }, root);
  await until(async () => /<h1>second/.test(await page()));
  writeSite({ "index.html": "{% nothing %}" }, root);
  await until(async () => /no tag or shortcode/.test(await page()));
  assert.equal(existsSync(join(root, "_site/index.html")), false);
});

Deno.test("dev runs middleware, which may answer, add a header, rewrite or fail", async () => {
  const root = writeSite({
    "eleventy.config.mjs": `export default (config) => config.setServerOptions({ middleware: [
      (req, res, next) => (res.setHeader("x-seen", "yes"), next()),
      (req, res, next) => {
        if (req.url === "/echo") return req.pipe(res);
        if (req.url === "/fail") throw new Error("The middleware broke");
        if (req.url === "/other/") req.url = "/";
        next();
      },
    ] });`,
    "index.html": "home",
  });
  await using server = await startSlinkit(["dev", root]);
  const get = async (path, init) => {
    const response = await fetch(server.origin + path, init);
    return [response.status, response.headers.get("x-seen"), await response.text()].join(" ");
  };
  assert.match(await get("/other/"), /^200 yes home/);
  assert.equal(await get("/echo", { method: "POST", body: "sent" }), "200 yes sent");
  assert.match(await get("/missing/"), /^404 yes/);
  assert.match(await get("/fail"), /^500 .*The middleware broke/s);
});
