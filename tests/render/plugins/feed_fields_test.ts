/** Feeds as a reader's parser sees them. */

import assert from "node:assert/strict";
import { Readable } from "node:stream";
import FeedParser from "feedparser";
import { exported, exportErrors } from "../../support/sites.ts";

const configWith = (body) => ({
  "_data/site.yaml": "url: https://example.com\ntitle: 2024\nauthor: [Ann, { name: Bo }]",
  "slinkit.config.js":
    `import { feed, sitemap } from "slinkit"; export default (config) => { ${body} };`,
});

/** The entries of a feed of posts with this front matter, in the same order. */
async function entriesOf(matters, more = {}) {
  const posts = matters.map((matter, n) => [
    `p${n}.md`,
    `---\ntags: posts\ndate: 2020-01-${30 - n}\n${matter}\n---\n[Notes](notes.pdf) & <b>more</b>`,
  ]);
  const site = { ...configWith("config.addPlugin(feed)"), "notes.pdf": "", ...more };
  const { files } = await exported({ ...site, ...Object.fromEntries(posts) });
  assert.doesNotMatch(files["feed.xml"], /\[object|undefined|>null</);
  return Array.fromAsync(
    Readable.from([files["feed.xml"]]).pipe(
      new FeedParser({ strict: true, resume_saxerror: false }),
    ),
  );
}

const peopleOf = (node) =>
  [node["atom:author"] ?? []].flat().map((it) =>
    [it.name, it.email, it.uri].flatMap((part) => part?.["#"] ?? []).join(" | ")
  );

Deno.test("an author is a name, a list, an object, or a key of the site's authors", async () => {
  const shapes = {
    "author: Ann & Co": ["Ann & Co"],
    "author: [Ann, Bo]": ["Ann", "Bo"],
    "authors: [{ name: Ann, url: /ann/ }, cy]": [
      "Ann | https://example.com/ann/",
      "Cy Young | cy@example.com",
    ],
    "author: cy": ["Cy Young | cy@example.com"],
    "author: { first: Di, last: Lee, website: 'https://di.example' }": [
      "Di Lee | https://di.example/",
    ],
    "author: Ed <ed@example.com> (https://ed.example/)": [
      "Ed | ed@example.com | https://ed.example/",
    ],
    "author: { email: fay@example.com }": ["fay@example.com | fay@example.com"],
    "author: 3000": ["3000"],
    "author:": [],
    "other: 1": [],
  };
  const entries = await entriesOf(Object.keys(shapes), {
    "_data/authors.yaml": "cy: { name: Cy Young, email: cy@example.com }",
  });
  assert.deepEqual(entries.map(peopleOf), Object.values(shapes));
  assert.deepEqual(peopleOf(entries[0].meta), ["Ann", "Bo"]);
  assert.equal(entries[0].meta.title, "2024");
});

Deno.test("a title and a summary are text, whatever YAML made of them", async () => {
  const entries = await entriesOf([
    "title: 1984\ndescription: [One., Two.]",
    "title: 2024-03-05\nsummary: In short",
    "title: 1.10\nexcerpt: Tom & Jerry\ndescription: ''",
    "title: { en: Hello, de: Hallo }\nlang: de\ndescription: { en: Hi, de: Na }",
    "title: ' '\nexcerpt: true",
  ]);
  assert.deepEqual(entries.map((it) => [it.title, it["atom:summary"]?.["#"]]), [
    ["1984", "One. Two."],
    ["2024-03-05", "In short"],
    ["1.10", "Tom & Jerry"],
    ["Hallo", "Na"],
    ["/p4/", undefined],
  ]);
});

Deno.test("an entry has its dates, its link, and content whose links work anywhere", async () => {
  const [entry] = await entriesOf(["updated: 5 March 2024"]);
  assert.deepEqual([entry.link, entry.pubdate.toISOString(), entry.date.toISOString()], [
    "https://example.com/p0/",
    "2020-01-30T00:00:00.000Z",
    "2024-03-05T00:00:00.000Z",
  ]);
  assert.equal(
    entry.description,
    '<p><a href="https://example.com/p0/notes.pdf">Notes</a> &amp; <b>more</b></p>',
  );
});

Deno.test("a collection that doesn't exist gets a warning, which names the near miss", async () => {
  const warningFor = async (tag, body = "config.addPlugin(feed)") =>
    (await exported({ ...configWith(body), "a.md": `---\ntags: ${tag}\n---` })).warnings.join();
  for (const tag of ["post", "Posts", "blog-post"]) {
    assert.match(
      await warningFor(tag),
      new RegExp(`^/feed.xml is empty.*"posts".\n  Did you mean "${tag}"`),
    );
  }
  assert.match(await warningFor("news"), /The site has news\./);
  assert.match(
    await warningFor("story", 'config.addPlugin(sitemap, { collection: "stories" })'),
    /^\/sitemap.xml is empty.*\n +Did you mean "story"/,
  );
  assert.equal(await warningFor("posts"), "");
});

Deno.test("a collection of something else than pages is an error", async () => {
  const site = configWith('config.addCollection("posts", () => ["a"]); config.addPlugin(feed)');
  assert.match(await exportErrors(site), /"posts", which is not a list of pages/);
});

Deno.test("a collection may hold copies of items", async () => {
  const copies =
    'config.addCollection("c", (api) => api.getAll().map(({ url, date, data }) => ({ url, date, data })))';
  const site = configWith(`${copies}; config.addPlugin(feed, { collection: "c" })`);
  assert.deepEqual((await entriesOf(["author: Ann"], site)).map(peopleOf), [["Ann"]]);
});
