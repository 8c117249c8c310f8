/** The expected values here are what Eleventy 2.0.1 writes for the same files. */

import assert from "node:assert/strict";
import { exported, exportErrors } from "../../support/sites.ts";

const site = (files, body = "") => ({
  "package.json": '{ "devDependencies": { "@11ty/eleventy": "^2.0.1" } }',
  ".eleventy.js": `module.exports = function (config) { ${body} };`,
  ...files,
});

Deno.test("Pug, Handlebars and EJS need no plugin, and nothing of the preset applies", async () => {
  const { files } = await exported(site({
    "a.pug": "p= 1 + 1",
    "b.hbs": "{{twice 2}}",
    "c.ejs": "<%= 3 + 3 %>",
    "assets/left.txt": "",
  }, 'config.addHandlebarsHelper("twice", (n) => n * 2);'));
  assert.deepEqual(files, { "a/index.html": "<p>2</p>", "b/index.html": "4", "c/index.html": "6" });
});

Deno.test("a permalink needs no extension, and data may use names that 3 reserves", async () => {
  const { files } = await exported(
    site({ "a.njk": "---\npermalink: CNAME\ncontent: mine\n---\n{{ content }}" }),
  );
  assert.deepEqual(files, { CNAME: "mine" });
});

Deno.test("collections are made in Eleventy 2's order", async () => {
  const { files } = await exported(site({
    "a.md": "---\ntags: [red, blue]\n---",
    "b.md": "---\ntags: green\n---",
    "tags.njk": "---\npagination: { data: collections, size: 9 }\n---\n{{ pagination.items }}",
  }, 'config.addCollection("own", (api) => api.getAll());'));
  assert.equal(files["tags/index.html"], "all,red,blue,green,own");
});

Deno.test("only the first page of a pagination has translations", async () => {
  const list = "---\nitems: [1, 2]\npagination: { data: items, size: 1 }\n---\n" +
    "{% for link in page.url | locale_links %}{{ link.url }}{% endfor %}";
  const { files } = await exported(site(
    { "en/list.njk": list, "fr/list.njk": list },
    'config.addPlugin(require("@11ty/eleventy").EleventyI18nPlugin, { defaultLanguage: "en" });',
  ));
  assert.deepEqual([files["en/list/index.html"], files["en/list/1/index.html"]], ["/fr/list/", ""]);
});

Deno.test("a Mustache page fails with the plugin to add", async () => {
  assert.match(
    await exportErrors(site({ "a.mustache": "{{a}}" })),
    /^a.mustache.*\n.*eleventy-plugin-mustache/,
  );
});

Deno.test("a layout has `layoutContent`, and a tag may hold a comma", async () => {
  const { files } = await exported(site({
    "_includes/page.njk": "{{ layoutContent | safe }}",
    "a.njk": "---\ntags: x, y\nlayout: page.njk\n---\n{{ tags | dump | safe }}",
  }));
  assert.deepEqual(files, { "a/index.html": '["x, y"]' });
});

Deno.test("a pagination of size Infinity has one page", async () => {
  const page =
    "---\nitems: [1, 2]\npagination: { data: items, size: Infinity }\n---\n{{ pagination.items }}";
  assert.deepEqual((await exported(site({ "a.njk": page }))).files, { "a/index.html": "1,2" });
});

Deno.test("an alias of a language needs no format, here and in the first alphas of 3", async () => {
  const files = site({ "a.text": "{{ 1 + 1 }}" }, 'config.addExtension("text", { key: "njk" });');
  const under = async (version) =>
    (await exported({
      ...files,
      "package.json": JSON.stringify({ devDependencies: { "@11ty/eleventy": version } }),
      "node_modules/@11ty/eleventy/package.json": JSON.stringify({ version }),
    })).files;
  assert.deepEqual(await under("2.0.1"), { "a/index.html": "2" });
  assert.deepEqual(await under("3.0.0-alpha.4"), { "a/index.html": "2" });
  assert.deepEqual(await under("3.0.0"), {});
});

Deno.test("any true value of eleventyExcludeFromCollections keeps a page out of all", async () => {
  const { files } = await exported(site({
    "a.md": "---\ntags: post\n---",
    "b.md": "---\ntags: [post, hidden]\neleventyExcludeFromCollections: all\n---",
    "c.md": "---\ntags: post\neleventyExcludeFromCollections: [other]\n---",
    "d.md": "---\ntags: post\neleventyComputed: { eleventyExcludeFromCollections: 'yes' }\n---",
    "list.njk": "{% for name, list in collections %}{{ name }}:{{ list.length }} {% endfor %}",
  }));
  assert.equal(files["list/index.html"], "all:2 post:1 ");
});
