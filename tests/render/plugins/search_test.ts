import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { listFiles } from "../../../render/base/list_files.ts";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { exported, openSite, writeSite } from "../../support/sites.ts";

const INDEX = "_slinkit/search/pagefind/";

const SITE = {
  "slinkit.config.js": `import { search } from "slinkit";
    export default (config) => {
      config.addPlugin(search, { exclude: [".aside"] });
      config.amendServer((app) => app.use("/private/*", (c) => c.text("No", 401)));
    };`,
  "_layouts/index.liquid": '<html lang="en"><body>{% searchButton %}{{ content }}</body></html>',
  "index.md": '# Home\n\nApples <span class="aside">secret</span>',
  "caf\u00e9 #1.md": "# Pears",
  "draft.md": "---\ndraft: true\n---\nsecret",
  "private/plans.md": "secret",
  "hidden.md": "---\nsearch: false\n---\nsecret",
  "now.md": "---\ndynamic: true\n---\nsecret",
  "404.md": "secret",
  "notes.md": "---\npermalink: notes.txt\n---\nsecret",
};

/** By URL, the text that an export's index holds. */
function indexed(output) {
  const folder = join(output, INDEX, "fragment");
  return Object.fromEntries(
    listFiles(folder).map((name) => {
      const text = gunzipSync(readFileSync(join(folder, name))).toString();
      const { url, content } = JSON.parse(text.slice(text.indexOf("{")));
      return [url, content];
    }),
  );
}

/** Asserts that a server has each of an export's index files, byte for byte. */
async function assertSameIndex(output, request) {
  for (const name of listFiles(join(output, INDEX))) {
    const response = await request(`/${INDEX}${name}`);
    assert.equal(response.status, 200, name);
    assert.ok(readFileSync(join(output, INDEX, name)).equals(await response.bytes()), name);
  }
}

Deno.test("the index has only public pages, and is the same under dev, serve and export", async () => {
  const { output } = await exported(SITE);
  assert.deepEqual(indexed(output), { "/": "Home. Apples", "/caf%C3%A9%20%231/": "Pears." });
  for (const mode of ["dev", "serve"]) {
    // A copy of its own, so that the export's cache has no part in it.
    const { app } = await openSite(SITE, { mode });
    await assertSameIndex(output, app.request);
    assert.equal((await app.request(`/${INDEX}nothing.json`)).status, 404);
  }
});

Deno.test("an edit reaches the index, past a cache that is whole or damaged", async () => {
  const { root } = await exported(SITE);
  writeSite({ "index.md": "Plums." }, root);
  assert.equal(indexed((await exported(root)).output)["/"], "Plums.");
  writeFileSync(join(root, ".slinkit/search/index.json"), '{"version":1,"ke');
  assert.equal(indexed((await exported(root)).output)["/"], "Plums.");
});

Deno.test("the index is the same on several threads, and after an incremental export", async () => {
  const edit = { "index.md": "Plums." };
  const cwd = writeSite(SITE);
  assert.equal((await slinkit(["export", "--incremental", "--jobs=2"], { cwd })).code, 0);
  const read = (path) => new Response(readFileSync(join(cwd, "_site", path)));
  await assertSameIndex((await exported(SITE)).output, read);
  writeSite(edit, cwd);
  assert.equal((await slinkit(["export", "--incremental"], { cwd })).code, 0);
  await assertSameIndex((await exported({ ...SITE, ...edit })).output, read);
  assert.deepEqual(Object.values(indexed(join(cwd, "_site"))).sort(), ["Pears.", "Plums."]);
});

Deno.test("a broken page doesn't take a server's search with it", async () => {
  const { get } = await openSite({ ...SITE, "broken.md": "{% nonsense %}" });
  assert.equal(JSON.parse(await get(`/${INDEX}pagefind-entry.json`)).languages.en.page_count, 2);
});

Deno.test("where Pagefind can't run, a server goes on, and has search after a build", async () => {
  const cwd = writeSite(SITE);
  const env = { PAGEFIND_EXTENDED_BINARY_PATH: join(cwd, "missing") };
  const failed = await slinkit(["export"], { cwd, env });
  assert.equal(failed.code, 1);
  assert.match(failed.stderr, /Pagefind could not index the site/);

  await using unbuilt = await startSlinkit(["serve"], { cwd, env });
  assert.equal((await fetch(`${unbuilt.origin}/${INDEX}pagefind.js`)).status, 500);
  assert.equal((await fetch(unbuilt.origin)).status, 200);

  assert.equal((await slinkit(["build"], { cwd })).code, 0);
  await using server = await startSlinkit(["serve"], { cwd, env });
  await assertSameIndex((await exported(SITE)).output, (path) => fetch(server.origin + path));
});

Deno.test("a site with nothing to index still exports", async () => {
  const { files } = await exported({ "slinkit.config.js": SITE["slinkit.config.js"] });
  assert.ok("_slinkit/search/dialog.js" in files);
});
