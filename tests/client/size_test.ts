import assert from "node:assert/strict";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { exported } from "../support/sites.ts";

const MAIN = 7500;
/** The limit for the shell and all its parts together. It stops the total growing unnoticed. */
const ALL = 14750;

Deno.test(`the shell is under ${MAIN} bytes gzipped, and under ${ALL} with its parts`, async () => {
  const { files } = await exported({
    "_layouts/index.liquid": '<main data-page="{{ slinkit.page }}">{{ content }}</main>',
    "index.md": "Hello",
  });
  const sizes = Object.entries(files).filter(([path]) => /\.(js|css)$/.test(path))
    .map(([path, code]) => ({ path, code, size: gzipSync(code, { level: 9 }).length }));
  for (const { path, size } of sizes) console.log(size, basename(path));
  const [main, ...others] = sizes.filter(({ path }) => files["index.html"].includes(path));
  const all = sizes.reduce((sum, { size }) => sum + size, 0);
  console.log(`The shell is ${main.size} bytes gzipped, and ${all} with its parts.`);

  assert.deepEqual(others, []);
  assert.match(main.code, /slinkit:/);
  assert.doesNotMatch(main.code, /\b(from|import) ?"/, "the main script is one request");
  assert.ok(main.size < MAIN);
  assert.ok(all < ALL);
});
