import assert from "node:assert/strict";
import { slinkit } from "../../support/cli.ts";
import { readTree, writeSite } from "../../support/sites.ts";

Deno.test("init writes nothing where it would replace a file", async () => {
  const cwd = writeSite({ "site/deno.json": "mine", "site/blog": "mine too" });
  const { code, stderr } = await slinkit(["init", "site"], { cwd });
  assert.equal(code, 1);
  assert.match(stderr, /site\/blog.*site\/deno\.json/);
  assert.deepEqual(readTree(cwd), { "site/blog": "mine too", "site/deno.json": "mine" });
});
