import assert from "node:assert/strict";
import { manifestOf } from "../../support/partials.ts";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { LAYOUTS } from "../../server/layouts.ts";
import { slinkit } from "../../support/cli.ts";
import { exportErrors, openSite, writeSite } from "../../support/sites.ts";

const preloads = (html) =>
  [...html.matchAll(/rel="modulepreload" href="(.*?)"/g)].map((it) => it[1]);

const SITE = {
  ...LAYOUTS,
  "_includes/shared.js": "export const counter = { sharedValue: 0 };",
  "a.md": "",
  "a.mjs": 'import { counter } from "./_includes/shared.js"; export default () => counter;',
  "b.md": "",
  "b.client.ts":
    'import { counter } from "./_includes/shared.js"; export default (): object => [counter];',
};

Deno.test("a script is bundled and preloaded, and what two scripts import is one file", async () => {
  const { get } = await openSite(SITE);
  const [a, b] = [preloads(await get("/a/")), preloads(await get("/b/"))];
  assert.match(a[0], /^\/_slinkit\/assets\/a\.\w+\.js$/);
  assert.match(b[0], /^\/_slinkit\/assets\/b\.\w+\.js$/);
  assert.equal(a[1], b[1]);
  assert.match(await get(a[1]), /\{sharedValue:0\}/);
});

Deno.test("slinkit/client is the one shell that the page loads", async () => {
  const { get } = await openSite({ ...SITE, "_main.mjs": 'import "slinkit/client";' });
  const html = await get("/a/");
  const [shell] = html.match(/shell\.\w+\.js/);
  assert.equal(await get(preloads(html)[0]), `import"./${shell}";\n`);
});

Deno.test("the build id follows the scripts, and not the content", async () => {
  const build = async (changes) =>
    manifestOf(await (await openSite({ ...SITE, ...changes })).get("/a/")).build;
  assert.equal(await build({ "a.md": "Edited" }), await build({}));
  assert.notEqual(await build({ "b.client.ts": "export default () => 1" }), await build({}));
});

Deno.test("a broken script is reported at its line, and fails only its own page", async () => {
  const files = {
    ...SITE,
    "c.md": "",
    "c.mjs": "\nconst = 1;",
    "d.md": "",
    "d.mjs": 'import "./no.js";',
  };
  const report = await exportErrors(files);
  assert.match(report, /^c\.mjs:2:7: /m);
  assert.match(report, /^d\.mjs:1:8: Could not resolve "\.\/no\.js"\n.*Correct the path/m);
  const { app } = await openSite(files);
  assert.equal((await app.request("/a/")).status, 200);
  assert.equal((await app.request("/c/")).status, 500);
});

Deno.test("a server never uses a build whose sources have changed, or that is damaged", async () => {
  const root = writeSite({
    ...SITE,
    "a.scss": '@use "tone"',
    "_includes/_tone.scss": "p { top: 1px }",
  });
  assert.equal((await slinkit(["build", root])).code, 0);
  const served = async () => {
    const { get } = await openSite(root);
    const urls = (await get("/a/")).match(/\/_slinkit\/assets\/(a|shared)\.[\w.]+/g);
    return (await Promise.all(urls.map((url) => get(url)))).join();
  };
  assert.match(await served(), /top:1px[^]*sharedValue/);
  writeSite({
    "_includes/_tone.scss": "p { top: 2px }",
    "_includes/shared.js": "export let counter = 77",
  }, root);
  assert.match(await served(), /top:2px[^]*77/);
  for (const damaged of ["{", '{"version":2,"entries":7}']) {
    writeSite({ ".slinkit/build.json": damaged }, root);
    assert.match(await served(), /top:2px/);
  }
  rmSync(join(root, "a.scss"));
  assert.doesNotMatch(await served(), /top/);
});
