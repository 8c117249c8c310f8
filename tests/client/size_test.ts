import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { exported } from "../support/sites.ts";

const BUDGET = 7500;

Deno.test(`the shell, all chunks together, is at most ${BUDGET} bytes gzipped`, async () => {
  const { files } = await exported({
    "_layouts/index.liquid": '<main data-page="{{ slinkit.page }}">{{ content }}</main>',
    "index.md": "Hello",
  });
  const chunks = Object.entries(files).filter(([path]) => /\.(js|css)$/.test(path));
  assert.match(chunks.map(([, code]) => code).join(), /slinkit:/);
  const size = chunks.reduce((sum, [, code]) => sum + gzipSync(code, { level: 9 }).length, 0);
  console.log(`The shell is ${size} bytes gzipped.`);
  assert.ok(size <= BUDGET);
});
