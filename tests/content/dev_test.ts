import assert from "node:assert/strict";
import { startDev } from "../server/dev/dev_site.ts";
import { writeSite } from "../support/sites.ts";
import { copyExample, NO_SERVICES } from "./example_site.ts";

Deno.test("a save to the blog needs no restart, since all its code is declared", async () => {
  const root = writeSite({
    "_data/started.js": "export default Math.random();",
    "probe.md": "Old {{ started }}",
  }, copyExample());
  await using dev = await startDev(root, { env: NO_SERVICES });
  const [, started] = /Old (0\.\d+)/.exec(await dev.get("/probe/"));
  dev.save({ "probe.md": "New {{ started }}" });
  assert.ok((await dev.get("/probe/")).includes(`New ${started}`));
});
