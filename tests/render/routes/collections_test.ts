import assert from "node:assert/strict";
import { siteOf } from "../../../render/load_site.ts";
import { openProject } from "../../../render/project.ts";
import { copyFixture, FIXTURES } from "../../oracle/fixtures.ts";
import { exported, exportErrors, openSite, readTree, writeSite } from "../../support/sites.ts";
import { config, page } from "../../support/pages.ts";

Deno.test("collections holds all, each tag and the config's, and items have their fields", async () => {
  const { get } = await openSite({
    ...config(`config.addCollection("tagList", (api) => {
      const tags = api.getAllSorted().flatMap((item) => "tags" in item.data ? item.data.tags : []);
      return [...new Set(tags)].filter((tag) => tag !== "post");
    });`),
    "package.json": '{ "name": "diary" }',
    "_data/metadata.json": '{ "title": "Diary" }',
    "posts/tide.md": page({ date: "2018-09-02", tags: ["post", "sea"] }, "*High*"),
    "dump.ejs": page(
      { permalink: "dump.json", eleventyExcludeFromCollections: true },
      `<% const { data, page, ...item } = collections.sea[0] %><%- JSON.stringify({
        names: Object.keys(collections), tagList: collections.tagList, item,
        data: [data.metadata.title, data.pkg.name, data.page.url, data.collections === collections],
      }) %>`,
    ),
  }, { output: "_site" });
  assert.deepEqual(JSON.parse(await get("/dump.json")), {
    names: ["post", "sea", "tagList", "all"],
    tagList: ["sea"],
    item: {
      inputPath: "./posts/tide.md",
      fileSlug: "tide",
      filePathStem: "/posts/tide",
      date: "2018-09-02T00:00:00.000Z",
      outputPath: "./_site/posts/tide/index.html",
      url: "/posts/tide/",
      groupNumber: 0,
      rawInput: "*High*",
      templateContent: "<p><em>High</em></p>\n",
      content: "<p><em>High</em></p>\n",
    },
    data: ["Diary", "diary", "/posts/tide/", true],
  });
});

Deno.test("addCategories gives what Eleventy makes of two hand-written collections", async () => {
  const root = writeSite(
    { "eleventy.config.js": "export default (config) => void config.addCategories();" },
    copyFixture({ name: "categories" }),
  );
  assert.deepEqual((await exported(root)).files, readTree(`${FIXTURES}/categories.expected`));
});

Deno.test("a post links to its category, and a page lists that category's posts", async () => {
  const { get } = await openSite({
    ...config("config.addCategories();"),
    "oars.md": "---\ndate: 10/30/2018\ntitle: Oars\ncategory: Boats\ntags:\n  - wood\n---\n" +
      '<a href="/categories/{{category}}">{{category}}</a>',
    "plain.md": page({ title: "No category", tags: ["wood"] }),
    "index.liquid": '{%- for post in collections.categories["Boats"] -%}' +
      "<li>{{ post.data.title }}</li>{%- endfor -%} {{ collections.categoryList }}",
  });
  assert.match(await get("/oars/"), /<a href="\/categories\/Boats">Boats<\/a>/);
  assert.equal(await get("/"), "<li>Oars</li>Boats");
});

Deno.test("addCategories takes other names, lists of categories and awkward ones", async () => {
  const { get } = await openSite({
    ...config('config.addCategories({ key: "author", name: "byAuthor" });'),
    "a.md": page({ date: "2020-01-01", author: ["constructor", 7] }),
    "b.md": page({ date: "2020-01-02", author: "constructor" }),
    "index.njk": "{% for name in collections.authorList %}{{ name }}=" +
      "{{ collections.byAuthor[name].length }} {% endfor %}",
  });
  assert.equal(await get("/"), "constructor=2 7=1 ");
});

Deno.test("a collection that fails breaks the pages that read it, and no other", async () => {
  const { get } = await openSite({
    ...config('config.addCollection("bad", (api) =>\n  api.getAll()[0].data.no.way);'),
    "reader.njk": "{{ collections.bad }}",
    "other.liquid": "{{ collections.all.size }}",
  });
  assert.equal(await get("/other/"), "2");
  await assert.rejects(get("/reader/"), /slinkit.config.mjs:3:\d+: The collection "bad" failed/);
});

Deno.test("a collection that is added twice, or is no function, is refused", async () => {
  const twice = 'config.addCollection("a", () => []);\n'.repeat(2);
  assert.match(await exportErrors(config(twice)), /^slinkit.config.mjs:3.*"a" is added twice/);
  assert.match(await exportErrors(config('config.addCollection("a", []);')), /not a function/);
});

Deno.test("indexing loads no template engine", async () => {
  const project = await openProject(writeSite({
    "a.md": page({ permalink: "/plain/", tags: "t", eleventyComputed: { title: "Plain" } }),
    "b.njk": page({ pagination: { data: "collections.t", size: 1 } }, "{{ x }}"),
  }));
  for (const language of project.registry.languages.values()) language.load = assert.fail;
  const { routes } = await siteOf(project);
  assert.deepEqual([...routes.values()].map(({ kind }) => kind), ["page", "page"]);
});

Deno.test("getAll() has shallower pages first, and an item can read its source", async () => {
  const { get } = await openSite({
    ...config(`config.addCollection("sources", (api) => Promise.all(api.getAll()
      .filter((item) => item.url !== "/")
      .map(async (item) => (await item.template.read()).content)));`),
    "a/deep.njk": "deep",
    "b.md": page({ date: "2030-01-01" }, "b"),
    "c.njk": page({ date: "2020-01-01" }, "c"),
    "index.njk": "{{ collections.sources }}",
  });
  assert.equal(await get("/"), "b,c,deep");
});
