import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { exportSite } from "../../../mod.ts";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { exported, openSite, readTree, writeSite } from "../../support/sites.ts";

const exportInPlace = (root) => exported(root, { output: "_site" });
const state = (root) => fs.readdirSync(join(root, ".slinkit"));

Deno.test("a second export waits for the first, and each ends with all of its pages", async () => {
  const root = writeSite({
    "pages.11ty.js": `
      export const data = {
        numbers: Array.from({ length: 600 }, (_, n) => n),
        pagination: { data: "numbers", size: 1, alias: "n" },
        permalink: ({ n }) => "/p" + n + "/",
      };
      export default ({ n }) => "Page " + n;`,
  });
  const [first, second] = [await openSite(root, { mode: "export" }), await openSite(root)];
  const [halfWay, waited] = [Promise.withResolvers(), Promise.withResolvers()];
  first.site.registry.transforms.set("hold", async function (html) {
    if (this.url === "/p500/") await (halfWay.resolve(), waited.promise);
    return html;
  });
  const count = () => Object.keys(readTree(join(root, "_site"))).filter((it) => /^p/.test(it));
  const one = exportSite(first.site).then(count);
  await halfWay.promise;
  const two = exportSite(second.site, { onWait: waited.resolve }).then(count);
  assert.deepEqual([(await one).length, (await two).length], [600, 600]);
});

Deno.test("a page that moves to a name which the disk takes for its old one is kept", async () => {
  const root = writeSite({ "a.md": "---\npermalink: /About.html\n---\nHi" });
  await exportInPlace(root);
  // Where the disk tells the two apart, a link makes them one file.
  const moved = join(root, "_site/about.html");
  if (!fs.existsSync(moved)) fs.symlinkSync("About.html", moved);
  writeSite({ "a.md": "---\npermalink: /about.html\n---\nHi" }, root);
  const { files } = await exportInPlace(root);
  assert.equal(files["about.html"], "<p>Hi</p>\n");
  assert.equal(files["About.html"], undefined);
});

Deno.test("an export that was killed in its last renames is put right by the next", async () => {
  const root = writeSite({ "a.md": "---\npermalink: /x.y/z/\n---\nA", "b.md": "B", "c.md": "C" });
  await exportInPlace(root);
  // As it is left between removing a stale file and removing its folder, and in a copy to another disk.
  const record = join(root, ".slinkit", state(root).find((name) => name.startsWith("export-")));
  const { ended: _, ...unended } = JSON.parse(fs.readFileSync(record, "utf8"));
  fs.writeFileSync(record, JSON.stringify({ ...unended, files: [...unended.files, "x.y"] }));
  fs.rmSync(join(root, "_site/x.y/z/index.html"));
  writeSite(
    { "_site/b/index.html.slinkit-new": "half", ".slinkit/export-1.json.2.new": "{" },
    root,
  );
  fs.utimesSync(join(root, ".slinkit/export-1.json.2.new"), 0, 0);

  fs.rmSync(join(root, "c.md"));
  writeSite({ "a.md": "---\npermalink: /x.y\n---\nA" }, root);
  assert.deepEqual((await exportInPlace(root)).files, (await exported(root)).files);
  assert.deepEqual(state(root).filter((name) => name.endsWith(".new")), []);
});

const DRAFTS = { "index.md": "Home", "plan.md": "---\ndraft: true\n---\nNot ready" };

Deno.test("dev leaves a finished export as it was, and a missing image is a 404", async () => {
  const root = writeSite({
    ...DRAFTS,
    "slinkit.config.js": `
      import { execSync } from "node:child_process";
      import { readdirSync, writeFileSync } from "node:fs";
      export default (config) => config.on("eleventy.after", ({ dir, directories }) => {
        writeFileSync(directories.output + "told.txt", readdirSync(dir.output).join());
        execSync("cat index.md _site/*/index.html > _site/named.txt || true", { stdio: "ignore" });
      });`,
  });
  assert.equal((await slinkit(["export", root])).code, 0);
  const before = readTree(join(root, "_site"));
  await using dev = await startSlinkit(["dev", root]);
  const text = async (path) => await (await fetch(dev.origin + path)).text();
  assert.match(await text("/told.txt"), /plan/);
  assert.match(await text("/named.txt"), /^Home.*Not ready/s);
  assert.match(await text("/missing.png"), /Not found/);
  writeSite({ "index.md": "Edited" }, root);
  assert.match(await text("/named.txt"), /^Edited/);
  assert.deepEqual(readTree(join(root, "_site")), before);
});

Deno.test("a file that a draft's shortcode makes under dev stays out of a finished export", async () => {
  const root = writeSite({
    ...DRAFTS,
    "plan.md": "---\ndraft: true\n---\n{% card %}",
    "slinkit.config.js": `
      import { writeFileSync } from "node:fs";
      export default (config) => config.addShortcode("card", () => writeFileSync("_site/card.txt", "Plan"));`,
  });
  assert.equal((await slinkit(["export", root])).code, 0);
  const before = readTree(join(root, "_site"));
  await using dev = await startSlinkit(["dev", root]);
  await (await fetch(`${dev.origin}/plan/`)).text();
  assert.equal(await (await fetch(`${dev.origin}/card.txt`)).text(), "Plan");
  assert.deepEqual(readTree(join(root, "_site")), before);
});

Deno.test("a missing image doesn't wait for a listener that has nothing left to do", async () => {
  const { app } = await openSite({
    ...DRAFTS,
    "slinkit.config.js": `export default (config) => config.on("eleventy.after", () => {});`,
  }, { mode: "dev" });
  // With the clock stopped, a wait for the listener's time to run out would never end.
  const { now } = Date;
  const stopped = now();
  Date.now = () => stopped;
  try {
    assert.equal((await app.request("/missing.png")).status, 404);
  } finally {
    Date.now = now;
  }
});
