import assert from "node:assert/strict";
import { exportErrors, openSite, writeSite } from "../../support/sites.ts";
import { config, page } from "../../support/pages.ts";

const POSTS = 4000;

/** `count` notes each render by name, and the filter `counts` hands the test the notes. */
const COUNTING = config(`
  const counts = new Map();
  config.addFilter("count", (name) => void counts.set(name, (counts.get(name) ?? 0) + 1));
  config.addFilter("counts", () => counts);
  config.addFilter("firstWord", (html) => html.match(/>(\\w+)/)[1]);`);

let folder;

/** A new server for one large site, whose files are written once. */
async function largeSite(options) {
  folder ??= writeSite({
    ...COUNTING,
    "other/eleventy.config.mjs": COUNTING["slinkit.config.mjs"],
    "posts/posts.json": '{ "tags": "post", "layout": "post.njk" }',
    "_includes/post.njk": "{{ 'layout' | count }}{{ content | safe }}" +
      "{{ (collections.post | getPreviousCollectionItem).url }}",
    ...Object.fromEntries(Array.from({ length: POSTS }, (_, index) => [
      `posts/${index}.md`,
      page({ date: new Date(index * 1e6) }, `{{ page.fileSlug | count }}post${index}`),
    ])),
    "list.njk": "{{ 'list' | count }}" +
      "{% for post in collections.post %}{{ post.templateContent | safe }}{% endfor %}",
    "strict.njk": "{{ 'list' | count }}" +
      "{% for post in collections.post %}{{ post.content | firstWord }} {% endfor %}",
  });
  const { site, get } = await openSite(folder, options);
  return { get, counts: site.registry.helpers.find(({ name }) => name === "counts").call() };
}

const numbers = Array.from({ length: POSTS }, (_, index) => index);
const rendersOfPosts = (counts) => numbers.map((index) => counts.get(String(index)));

Deno.test("of 4,000 posts, a request renders one, and a list of them all renders each once", async () => {
  const { get, counts } = await largeSite();
  assert.equal(counts.size, 0);
  assert.equal(await get("/posts/1234/"), "<p>post1234</p>\n/posts/1233/");
  assert.deepEqual([...counts], [["1234", 1], ["layout", 1]]);

  const [list] = await Promise.all([get("/list/"), get("/posts/7/")]);
  assert.equal(list, numbers.map((index) => `<p>post${index}</p>\n`).join(""));
  assert.deepEqual(rendersOfPosts(counts), numbers.map(() => 1));
  assert.deepEqual([counts.get("list"), counts.get("layout")], [2, 2]);
});

Deno.test("a filter that fails on empty content doesn't take a pass for each item", async () => {
  const { get, counts } = await largeSite();
  assert.equal(await get("/strict/"), numbers.map((index) => `post${index} `).join(""));
  assert.deepEqual(rendersOfPosts(counts), numbers.map(() => 1));
  assert.ok(counts.get("list") < 200, `${counts.get("list")} passes`);
});

Deno.test("an Eleventy site too renders one post alone, and each of a list's once", async () => {
  const { get, counts } = await largeSite({ config: "other/eleventy.config.mjs" });
  await get("/posts/1234/");
  assert.deepEqual([...counts], [["1234", 1], ["layout", 1]]);
  const list = get("/list/");
  for (let index = POSTS - 1; index > POSTS - 200; index--) await get(`/posts/${index}/`);
  assert.equal(await list, numbers.map((index) => `<p>post${index}</p>\n`).join(""));
  assert.deepEqual(rendersOfPosts(counts), numbers.map(() => 1));
  assert.ok(counts.get("list") < 200, `${counts.get("list")} passes`);
});

Deno.test("content may come through any number of pages, and from a page's own layout", async () => {
  const reads = (tag) => `<{{ collections.${tag}[0].templateContent | safe }}>`;
  const { get } = await openSite({
    "_includes/twice.njk": `{{ content | safe }} ${reads("a")}`,
    "a.njk": page({ tags: "a", layout: "twice.njk" }, reads("b")),
    "b.njk": page({ tags: "b" }, reads("c")),
    "c.njk": page({ tags: "c" }, reads("d")),
    "d.njk": page({ tags: "d", permalink: false }, "end"),
  });
  assert.equal(await get("/a/"), "<<<end>>> <<<<end>>>>");
});

Deno.test("reversing a list in place counts once, though the page renders twice", async () => {
  const { get } = await openSite({
    "a.njk": page({ tags: "post", date: "2020-01-01" }, "a"),
    "b.njk": page({ tags: "post", date: "2020-01-02" }, "b"),
    "index.pug": "each post in collections.post.reverse()\n  = post.content",
    "paged.pug": page(
      { pagination: { data: "collections.letters", size: 2 } },
      "each post in pagination.items.reverse()\n  = post.content",
    ),
    "c.njk": page({ tags: "letters", date: "2020-01-01" }, "c"),
    "d.njk": page({ tags: "letters", date: "2020-01-02" }, "d"),
  });
  assert.deepEqual([await get("/"), await get("/paged/")], ["ba", "dc"]);
});

Deno.test("a real cycle of content names its files, whichever is asked for first", async () => {
  const reads = (tag) => `{{ collections.${tag}[0].templateContent }}`;
  const files = {
    "a.njk": page({ tags: "a" }, reads("b")),
    "b.liquid": page({ tags: "b" }, reads("a")),
    "outside.njk": reads("a"),
    "fine.njk": "fine",
  };
  const { get } = await openSite(files);
  const answers = await Promise.allSettled(["/a/", "/b/", "/outside/"].map((url) => get(url)));
  for (const { reason } of answers) {
    assert.match(reason.message, /need each other's content: (.\/(a.njk|b.liquid)( → |\.)){3}/);
  }
  assert.equal(await get("/fine/"), "fine");
  assert.match(await exportErrors({ "a.njk": reads("all") }), /^a.njk: .*: .\/a.njk → .\/a.njk/);
});
