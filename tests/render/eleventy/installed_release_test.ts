/** What follows the packages that a site has installed, and not its package.json. */

import assert from "node:assert/strict";
import { exported } from "../../support/sites.ts";

const site = (version, files) => ({
  "package.json": '{ "devDependencies": { "@11ty/eleventy": "^3.0.0" } }',
  "node_modules/@11ty/eleventy/package.json": JSON.stringify({ version }),
  "eleventy.config.mjs": `export default (config) =>
    config.addCollection("found", (api) => api.getFilteredByGlob(config.root + "/*.njk"));`,
  ...files,
});

Deno.test("3.0 keeps a comma in a tag and takes absolute globs, and 3.1 does neither", async () => {
  const page =
    "---\ntags: x,y\n---\n{{ eleventy.version }} {{ tags.length }} {{ collections.found.length }}";
  const under = async (version) => (await exported(site(version, { "index.njk": page }))).files;
  assert.deepEqual(await under("3.0.0"), { "index.html": "3.0.0 1 1" });
  assert.deepEqual(await under("3.1.2"), { "index.html": "3.1.2 2 0" });
});

Deno.test("the filters that changed are those of the site's own Liquid", async () => {
  const { files } = await exported(site("3.0.0", {
    "node_modules/liquidjs/package.json": '{ "main": "index.cjs" }',
    "node_modules/liquidjs/index.cjs":
      "exports.Liquid = class { evalValueSync(code, { text }) { return `${code}: ${text}`; } };",
    "index.liquid": '{{ "a" | strip_html }}; {{ "b" | truncate: 9 }}',
  }));
  assert.deepEqual(files, { "index.html": "text | strip_html: a; text | truncate: args[0]: b" });
});
