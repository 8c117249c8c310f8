import assert from "node:assert/strict";
import Module from "node:module";
import { incrementally, posts, recorded } from "./reexport.ts";

Deno.test("an incremental export leaves no module hook of its own behind", async () => {
  const count = () => Module[Symbol.for("slinkit.hooks")].size;
  const root = await recorded({ ...posts(2), "eleventy.config.mjs": "export default () => {};" });
  const before = count();
  await incrementally(root);
  assert.equal(count(), before);
});
