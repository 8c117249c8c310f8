/** Eleventy's own answer to these depends on which file it read first. Ours is always the full list. */

import assert from "node:assert/strict";
import { exported } from "../../support/sites.ts";

const site = (data) => ({
  "eleventy.config.mjs": `export default (config) =>
    config.addCollection("latest", (api) => api.getFilteredByTag("note"));`,
  "index.njk":
    "---\ntags: page\n---\n{{ collections.page.length }} {{ collections.latest.length }}",
  "list.njk": `---\ntags: page\npagination: { data: ${data}, size: 9 }\n---\n` +
    "{% for it in pagination.items %}{{ it.fileSlug or it.url or it }} {% endfor %}",
  "notes/old/a.njk": "---\ntags: [page, note]\n---",
  "notes/old/b.njk": "---\ntags: [page, note, deep]\n---",
});

const LISTS = {
  "collections.latest": ["a", "b"],
  "collections.note": ["a", "b"],
  "collections.all": ["/", "a", "b"],
  "collections": ["all", "deep", "latest", "note", "page"],
};

for (const [data, entries] of Object.entries(LISTS)) {
  Deno.test(`a page that shares a tag with what it lists has all of ${data}`, async () => {
    const { files, warnings } = await exported(site(data));
    assert.deepEqual(files["list/index.html"].trim().split(" ").sort(), entries);
    assert.equal(files["index.html"], "4 2");
    // Eleventy 3.1 has the full list only for the tag. For the others it gives no page, or fails.
    const warned = warnings.map((it) =>
      /^list\.njk:3: Eleventy may give .* incomplete list/.test(it)
    );
    assert.deepEqual(warned, data === "collections.note" ? [] : [true]);
  });
}
