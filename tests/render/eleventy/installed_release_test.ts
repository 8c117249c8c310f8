/** What follows the packages that a site has installed, and not its package.json. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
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
    "index.liquid": '{{ "a" | strip_html }}; {{ "b" | truncate: 9 }}; {{ nil | plus: 2 }}',
  }));
  assert.deepEqual(files, {
    "index.html": "text | strip_html: a; text | truncate: args[0]: b; text | plus: args[0]: null",
  });
});

/** Stands for a release whose results differ from ours: it is ours, but for what `change` does. */
const changed = (script, change) =>
  `${readFileSync(new URL(import.meta.resolve(script)), "utf8")}\n${change}`;

const LIBRARIES = {
  "markdown-it/package.json": '{ "version": "14.1.0" }',
  "markdown-it/dist/markdown-it.js": changed(
    "markdown-it/dist/markdown-it.js",
    `const Library = module.exports;
    module.exports = function (options) {
      return new Library(options).use((it) => it.renderer.rules.hr = () => "<hr data-theirs>");
    };`,
  ),
  "js-yaml/package.json": '{ "version": "4.1.1", "main": "index.cjs" }',
  "js-yaml/index.cjs": `
    const yaml = require(${JSON.stringify(createRequire(import.meta.url).resolve("js-yaml"))});
    module.exports = { ...yaml, load: (...args) => ({ ...yaml.load(...args), by: "theirs" }) };`,
};

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

Deno.test("Markdown and front matter are read by the releases that its Eleventy has", async () => {
  const page = "---\ndate: 2020-01-30\n---\n{{ by }}\n***";
  // So many that a thread renders them.
  const plain = Array.from({ length: 300 }, (_, n) => [`${n}.md`, "***"]);
  const { files } = await exported(site("3.1.2", {
    ...inFolder("node_modules/@11ty/eleventy/node_modules", LIBRARIES),
    ...Object.fromEntries(plain),
    "index.md": page,
  }));
  const { "index.html": first, ...rest } = files;
  assert.equal(first, "<p>theirs</p>\n<hr data-theirs>");
  assert.deepEqual(Object.values(rest), plain.map(() => "<hr data-theirs>"));
});

Deno.test("a site's own markdown-it and js-yaml are not used where it has no Eleventy", async () => {
  const { files } = await exported({
    ...inFolder("node_modules", LIBRARIES),
    "eleventy.config.mjs": "export default () => {};",
    "index.md": "---\nby: ours\n---\n{{ by }}\n***",
  });
  assert.deepEqual(files, { "index.html": "<p>ours</p>\n<hr>\n" });
});
