import assert from "node:assert/strict";
import { exported, exportErrors, openSite } from "../../support/sites.ts";
import { config, eleventyConfig, htmlPaths, page } from "../../support/pages.ts";

const POSTS = {
  "posts/posts.json": '{ "tags": "posts", "permalink": false }',
  "posts/a.md": page({ date: "2020-01-01", tags: ["Sea Birds"], category: "Nature" }),
  "posts/b.md": page({ date: "2020-01-02", tags: ["Sea Birds", "maps"], category: "Travel" }),
  "posts/c.md": page({ date: "2020-01-03", tags: ["Sea Birds"], category: "Nature" }),
  "posts/d.md": page({ date: "2020-01-04" }),
};
const LISTING = "{{ pagination.group }}:{% for item in pagination.items %} {{ item.fileSlug }}" +
  "{% endfor %} > {{ pagination.href.next }}";

async function listed(data, more = {}) {
  const { files } = await exported({
    ...eleventyConfig("config.addCategories();"),
    ...POSTS,
    "list.njk": page(data, LISTING),
    ...more,
  });
  return files;
}

Deno.test("groupBy pages within each tag, in folders named for the tags", async () => {
  const pagination = { data: "collections.posts", groupBy: "tags", size: 2, filter: "posts" };
  assert.deepEqual(await listed({ pagination: { ...pagination, reverse: true } }), {
    "list/sea-birds/index.html": "Sea Birds: c b > /list/sea-birds/1/",
    "list/sea-birds/1/index.html": "Sea Birds: a > ",
    "list/maps/index.html": "maps: b > ",
  });
});

Deno.test("groupBy takes any key, a function, or true for an object of lists", async () => {
  const permalink = "{{ pagination.group }}-{{ pagination.pageNumber }}.html";
  const expected = {
    "Nature-0.html": "Nature: a > /Nature-1.html",
    "Nature-1.html": "Nature: c > ",
    "Travel-0.html": "Travel: b > ",
  };
  const over = (data, groupBy) => ({ permalink, pagination: { data, groupBy, size: 1 } });
  assert.deepEqual(await listed(over("collections.all", "category")), expected);
  assert.deepEqual(await listed(over("collections.categories", true)), expected);
  const byFunction = "export default { pagination: { groupBy: (item) => item.data.category } };";
  assert.deepEqual(
    await listed(over("collections.posts"), { "list.11tydata.mjs": byFunction }),
    expected,
  );
});

Deno.test("groupBy works on plain data, in Pug, and every page knows all the groups", async () => {
  const { get } = await openSite({
    "_data/books.json": JSON.stringify([1999, 2001, 1999].map((year) => ({ print: { year } }))),
    "years.pug": page({
      pagination: { data: "books", groupBy: "print.year", size: 1 },
      eleventyComputed: { title: "From {{ pagination.group }}" },
    }, "| #{title} !{JSON.stringify(pagination.groups)}"),
  });
  const groups = [
    { name: "1999", href: "/years/1999/", hrefs: ["/years/1999/", "/years/1999/1/"], count: 2 },
    { name: "2001", href: "/years/2001/", hrefs: ["/years/2001/"], count: 1 },
  ];
  assert.equal(await get("/years/2001/"), `From 2001 ${JSON.stringify(groups)}`);
});

Deno.test("a page that has tags may page through one category", async () => {
  const pagination = { data: "collections.categories.Nature", size: 5 };
  assert.deepEqual(await listed({ pagination, tags: "menu" }), { "list/index.html": ": a c > " });
});

Deno.test("hrefs lead to the pages, where a permalink uses computed data", async () => {
  const { get } = await openSite({
    "a.njk": page({
      pagination: { data: "names", size: 1, alias: "name" },
      names: ["x", "y"],
      eleventyComputed: { permalink: "/{{ folder }}/", folder: "by-{{ name }}" },
    }, "{{ pagination.hrefs }}"),
  });
  assert.equal(await get("/by-y/"), "/by-x/,/by-y/");
});

Deno.test("a false permalink leaves out that page of a pagination, and no other", async () => {
  const site = await exported({
    ...eleventyConfig(),
    "a.11ty.mjs": `export const data = {
      pagination: { data: "names", size: 1, alias: "name" },
      names: ["x", "y", "z"],
      permalink: ({ name }) => name !== "y" && name + ".html",
    };
    export const render = () => "";`,
  });
  assert.deepEqual(htmlPaths(site), ["x.html", "z.html"]);
});

Deno.test("the pages of one pagination share their lists of links", async () => {
  const { site } = await openSite({
    "_data/numbers.mjs": "export default Array.from({ length: 500 }, (_, index) => index);",
    "a.md": page({ pagination: { data: "numbers", size: 1 } }),
  });
  const [first, last] = ["a/index.html", "a/499/index.html"]
    .map((path) => site.routes.get(path).page.data.pagination);
  for (const key of ["hrefs", "links", "pages"]) assert.equal(first[key], last[key]);
  assert.equal(last.href.previous, "/a/498/");
});

const paged = (options, more = "") => ({ "a.md": `---\npagination:\n${options}\n${more}---\n` });
const FAULTS = {
  "no indentation": [paged("data: x"), /^a.md:2: `pagination` has no `data`/],
  "no size": [paged("  data: x", "x: [1]\n"), /^a.md:2: .*needs a `size`/],
  "a size of 0": [paged("  data: x\n  size: 0", "x: [1]\n"), /^a.md:4: .*needs a `size`/],
  "missing data": [paged("  size: 1\n  data: x.y"), /^a.md:4: There is no data "x.y"/],
  "data that is text": [paged("  data: x\n  size: 1", "x: word\n"), /"x" is neither a list/],
  "its own tag": [
    paged("  data: collections.t\n  size: 1", "tags: t\n"),
    /^a.md:3: .*in the collection "t"[^]*eleventyExcludeFromCollections/,
  ],
  "a collection that waits for it": [
    {
      ...paged("  data: collections.t\n  size: 1", "tags: u\n"),
      ...{
        "b.md": page({ tags: "t", pagination: { data: "collections.u", size: 1 } }),
      },
    },
    /is needed to make collections\.[tu]/,
  ],
  "one URL for every page": [
    paged("  data: x\n  size: 1", "x: [1, 2]\npermalink: /same/\n"),
    /^a.md:6: Two pages have the URL \/same\/: .\/a.md \(page 0\) and .\/a.md \(page 1\)/,
  ],
  "two groups with one slug": [
    paged("  data: x\n  size: 1\n  groupBy: k", "x: [{ k: a.b }, { k: a b }]\n"),
    /\(page 0 of "a.b"\) and .\/a.md \(page 0 of "a b"\)/,
  ],
  "a groupBy of true on a list": [
    paged("  data: x\n  size: 1\n  groupBy: true", "x: [1]\n"),
    /^a.md:5: `groupBy` doesn't say how/,
  ],
  "a before that returns nothing": [
    {
      ...paged("  data: x\n  size: 1", "x: [1]\n"),
      "a.11tydata.mjs": "export default { pagination: {\n  before: () => {} } };",
    },
    /^a.11tydata.mjs:2: pagination.before failed for .\/a.md: It must return a list/,
  ],
  "more pages than the limit": [
    {
      ...config('config.addGlobalData("x", new Array(250_001).fill(0));'),
      ...paged("  data: x\n  size: 1"),
    },
    /^a.md:2: This makes 250001 pages, and the limit for one pagination is 250000/,
  ],
};

for (const [fault, [files, expected]] of Object.entries(FAULTS)) {
  Deno.test(`pagination with ${fault} is reported with its place`, async () => {
    assert.match(await exportErrors(files), expected);
  });
}
