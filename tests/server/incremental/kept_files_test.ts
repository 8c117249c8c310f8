/** A kept page's files stay in the output folder without being compared, if their stamps match. */

import assert from "node:assert/strict";
import { readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles } from "../../../render/base/list_files.ts";
import { writeSite } from "../../support/sites.ts";
import { post, posts, recorded, reexport } from "./reexport.ts";

const COUNT = 20;
const SHARED = "<p>A paragraph that every post has, and so is in the shared dictionary.</p>";
const SITE = {
  ...posts(COUNT, (n) => `${SHARED}\n\nBody ${n}`),
  "posts/posts.json": '{ "layout": "base.njk" }',
  "_includes/base.njk": "<!doctype html><html><head><title>{{ title }}</title></head><body>" +
    '<nav>Menu</nav><main data-page="{{ slinkit.page }}">{{ content | safe }}</main></body></html>',
  "plain.njk": "No layout",
};

/** An exported site whose output is old enough for its stamps to be trusted, except for `recent`. */
async function settled(files = SITE, recent = ["posts/1/index.html"]) {
  const root = await recorded(files);
  for (const path of listFiles(join(root, "_site"))) {
    const time = recent.includes(path) ? 2000 : 1000;
    utimesSync(join(root, "_site", path), time, time);
  }
  await reexport(root);
  return root;
}

/** Spoils the cache's copies of finished pages, so that a page is rendered if its copy is read. */
function spoilCache(root) {
  const state = join(root, ".slinkit");
  for (const path of listFiles(state).filter((it) => it.endsWith(".pack"))) {
    const text = readFileSync(join(state, path), "utf8");
    writeFileSync(join(state, path), text.replaceAll("Menu", "Junk"));
  }
}

Deno.test("only the dictionary's samples and the newest files are read from the cache", async () => {
  const [one, two] = [
    await settled(),
    await settled(SITE, ["posts/1/index.html", "posts/9/index.html"]),
  ];
  [one, two].forEach(spoilCache);
  assert.equal((await reexport(one)).rendered, 8);
  assert.equal((await reexport(two)).rendered, 9);
});

Deno.test("files that were edited, replaced or removed in the output are written again", async () => {
  const root = await settled();
  const at = (path) => join(root, "_site", path);
  const scrambled = (path) => readFileSync(at(path), "utf8").replace("Body", "Junk");
  writeFileSync(at("posts/9/index.html"), scrambled("posts/9/index.html"));
  writeFileSync(at("_slinkit/page/posts/8.json"), scrambled("_slinkit/page/posts/8.json"));
  // This one has the size and the time of the file that it replaces.
  const other = join(writeSite({ other: scrambled("posts/7/index.html") }), "other");
  utimesSync(other, 1000, 1000);
  renameSync(other, at("posts/7/index.html"));
  rmSync(at("plain/index.html"));
  assert.equal((await reexport(root)).rendered, 0);
});

Deno.test("kept pages get new files when the shared dictionary changes", async () => {
  const root = await settled();
  const partial = join(root, "_site/_slinkit/page/posts/9.json");
  assert.equal((await reexport(root, { "posts/1.md": post(1) })).rendered, 1);
  assert.notEqual(statSync(partial).mtimeMs, 1_000_000);
});

Deno.test("a kept page's files are removed with the page", async () => {
  const root = await settled();
  await reexport(root);
  const { files } = await reexport(root, { "posts/9.md": null });
  assert.equal(files["posts/9/index.html"], undefined);
});
