import assert from "node:assert/strict";
import { starterFiles } from "../../../server/init/starter_files.ts";
import { slinkit } from "../../support/cli.ts";
import { readTree, writeSite } from "../../support/sites.ts";

Deno.test("init writes nothing where it would replace a file", async () => {
  const cwd = writeSite({ "site/deno.json": "mine", "site/blog": "mine too" });
  const { code, stderr } = await slinkit(["init", "site"], { cwd });
  assert.equal(code, 1);
  assert.match(stderr, /site\/blog.*site\/deno\.json/);
  assert.deepEqual(readTree(cwd), { "site/blog": "mine too", "site/deno.json": "mine" });
});

Deno.test("init names the templates that there are", async () => {
  const { code, stderr } = await slinkit(["init", "site", "--template=shop"], {
    cwd: writeSite({}),
  });
  assert.equal(code, 1);
  assert.match(stderr, /no template "shop": give one of blog, docs, minimal/);
});

Deno.test("the docs starter leaves out its own pages where a project has some", () => {
  const has = (files, path) => starterFiles("docs", writeSite(files)).has(path);
  assert.ok(has({ "node_modules/a/README.md": "" }, "docs/README.md"));
  assert.ok(!has({ "guide/start.md": "" }, "docs/README.md"));
  assert.ok(has({ "README.md": "" }, ".gitignore"));
  assert.ok(!has({ "README.md": "", ".gitignore": "" }, ".gitignore"));
});
