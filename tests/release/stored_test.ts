/**
 * stored/state/ is the `.slinkit/` that `export` and then `build` of release 1468c05 wrote for
 * stored/site/. Never write it again: it stands for what users have on their disks.
 *
 * A cache gives what its compiler would. So a test marks its own copy, and looks for the mark.
 */

import assert from "node:assert/strict";
import { appendFileSync, cpSync, existsSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { slinkit, startSlinkit } from "../support/cli.ts";
import { readTree, writeSite } from "../support/sites.ts";

const STORED = join(import.meta.dirname, "stored");
const NO_FETCH = { "_data/remote.js": "export default { word: 'Local' };" };

/** The port in stored/site/_data/remote.js. It is part of the stored copy's name. */
const REMOTE_PORT = 28461;

/** A copy of the site as the release left it, with these files written over it. */
function releasedSite(files = {}) {
  const root = writeSite({});
  cpSync(join(STORED, "site"), root, { recursive: true });
  cpSync(join(STORED, "state"), join(root, ".slinkit"), { recursive: true });
  return writeSite(files, root);
}

async function exportTo(root) {
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  return readTree(join(root, "_site"));
}

Deno.test("an export removes a stale file that the release's record names, and no other", async () => {
  const old = { "_site/old/index.html": "Old", "_site/mine.txt": "Mine" };
  const root = releasedSite({ ...NO_FETCH, ...old });
  rmSync(join(root, "old.md"));
  // A file that changed after the recorded export is never removed.
  for (const path of Object.keys(old)) utimesSync(join(root, path), 1, 1);
  const files = await exportTo(root);
  assert.equal(files["old/index.html"], undefined);
  assert.equal(files["mine.txt"], "Mine");
});

Deno.test("an export keeps a file that changed after the release's record", async () => {
  const root = releasedSite({ ...NO_FETCH, "_site/old/index.html": "Edited" });
  rmSync(join(root, "old.md"));
  const later = new Date("2100-01-01");
  utimesSync(join(root, "_site/old/index.html"), later, later);
  assert.equal((await exportTo(root))["old/index.html"], "Edited");
});

Deno.test("serve answers with the template and the sheet in the release's build.json", async () => {
  const marked = readFileSync(join(STORED, "state/build.json"), "utf8")
    .replaceAll("Compiled", "Stored")
    .replaceAll("#123456", "#abcdef");
  const root = releasedSite({ ...NO_FETCH, ".slinkit/build.json": marked });
  await using server = await startSlinkit(["serve", root]);
  const get = async (path) => await (await fetch(server.origin + path)).text();
  const page = await get("/");
  assert.match(page, /<p>Stored<\/p>/);
  assert.match(await get(/href="([^"]+\.css)"/.exec(page)[1]), /#abcdef/);
});

Deno.test("cachedFetch answers from the release's copy while its service is down", async () => {
  // This throws if another program has the port.
  Deno.listen({ hostname: "127.0.0.1", port: REMOTE_PORT }).close();
  assert.match((await exportTo(releasedSite()))["index.html"], /<p>Fetched<\/p>/);
});

Deno.test("a resized image comes from the release's cache", async () => {
  const root = releasedSite(NO_FETCH);
  const cached = join(root, ".slinkit/images/1d2334efd930.4.png");
  assert.ok(existsSync(cached));
  appendFileSync(cached, "Stored");
  const [, path] = /<img src="([^"]+)"/.exec((await exportTo(root))["index.html"]);
  assert.deepEqual(readFileSync(join(root, "_site", path)), readFileSync(cached));
});
