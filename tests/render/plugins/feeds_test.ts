import assert from "node:assert/strict";
import { launchChromium } from "../../support/chromium.ts";
import { exported, exportErrors, openSite } from "../../support/sites.ts";

const configWith = (body) =>
  `import { feed, sitemap } from "slinkit"; export default (config) => { ${body} };`;
const SITE = {
  "slinkit.config.js": configWith("config.addPlugin(feed); config.addPlugin(sitemap);"),
  "_data/site.yaml": "url: https://example.com\ntitle: Notes",
  "_layouts/index.liquid": "<main>{{ content }}</main>",
};
const page = (data, text = "") => `---json\n${JSON.stringify(data)}\n---\n${text}`;
const post = (data, text) => page({ tags: "posts", date: "2020-01-01", ...data }, text);
const all = (xml, name) =>
  Array.from(xml.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, "gs")), (it) => it[1]);

Deno.test("a site that asks for neither gets no feed and no sitemap", async () => {
  const { files } = await exported({
    "_data/site.yaml": SITE["_data/site.yaml"],
    "a.md": post({}),
  });
  assert.deepEqual(Object.keys(files).filter((path) => path.endsWith(".xml")), []);
});

Deno.test("the feed lists posts newest first, and is served as it is exported", async () => {
  const { root, files } = await exported({
    ...SITE,
    "old.md": post({ title: "Old", updated: "2022-03-04", author: { name: "Guest" } }),
    "new.md": post({ title: "New", date: "2021-01-01", description: "In short" }, "*Long*"),
    "unwritten.md": post({ permalink: false }),
    "about.md": "Not a post",
  });
  const xml = files["feed.xml"];
  assert.deepEqual(all(xml, "title"), ["Notes", "New", "Old"]);
  assert.deepEqual(all(xml, "id").map((id) => id.slice(19)), ["/feed.xml", "/new/", "/old/"]);
  assert.deepEqual(all(xml, "updated").map((it) => it.slice(0, 4)), ["2022", "2021", "2022"]);
  assert.deepEqual(all(xml, "name"), ["Notes", "Guest"]);
  assert.match(xml, /<summary>In short<\/summary>\n<content type="html">&lt;p&gt;&lt;em&gt;Long/);
  const { get } = await openSite(root);
  assert.equal(await get("/feed.xml"), xml);
  assert.equal(await get("/sitemap.xml"), files["sitemap.xml"]);
});

Deno.test("URLs are whole, with the path prefix once, wherever it is given", async () => {
  const text =
    '[a](/about/) [b](../b/#x) [c](#c) [e]({{ "/e/" | url }}) [d](mailto:d@example.com) <img srcset="/1.png 1x, 2.png 2x">';
  const places = [["", "/docs/"], ["/docs", "/"], ["/docs/", "/docs/"]];
  for (const [path, pathPrefix] of places) {
    const { files } = await exported({
      ...SITE,
      "_data/site.yaml": `url: https://example.com${path}`,
      "a.md": post({}, text),
    }, { pathPrefix });
    const content = /<content.*/s.exec(files["feed.xml"])[0];
    assert.deepEqual(content.match(/(https|mailto):[^\s&]+/g), [
      "https://example.com/docs/about/",
      "https://example.com/docs/b/#x",
      "https://example.com/docs/a/#c",
      "https://example.com/docs/e/",
      "mailto:d@example.com",
      "https://example.com/docs/1.png",
      "https://example.com/docs/a/2.png",
    ]);
    assert.deepEqual(all(files["sitemap.xml"], "loc"), ["https://example.com/docs/a/"]);
  }
});

Deno.test("awkward text comes back unchanged from a real XML parser", async () => {
  const awkward = `</script> ]]> "a" 'b' &amp; <!-- $& {{ c }}\nnext 🌀`;
  const permalink = `/a "b" & <c> ]]> 'é'\n100%/`;
  const { get } = await openSite({
    ...SITE,
    "a.md": post({ title: `${awkward}\u0001\uFFFF`, description: awkward, permalink }, "`]]>`"),
  });
  await using browser = await launchChromium();
  const read = await (await browser.newPage()).evaluate((texts) => {
    const [feed, map] = texts.map((it) => new DOMParser().parseFromString(it, "application/xml"));
    return {
      errors: [feed, map].map((it) => it.querySelector("parsererror")?.textContent),
      texts: ["title", "summary", "content"].map((it) =>
        feed.querySelector(`entry ${it}`).textContent
      ),
      urls: [
        feed.querySelector("entry link").getAttribute("href"),
        map.querySelector("loc").textContent,
      ],
    };
  }, [await get("/feed.xml"), await get("/sitemap.xml")]);
  assert.deepEqual(read.errors, [undefined, undefined]);
  assert.deepEqual(read.texts, [awkward, awkward, "<p><code>]]&gt;</code></p>\n"]);
  for (const url of read.urls) assert.equal(decodeURIComponent(new URL(url).pathname), permalink);
});

Deno.test("the sitemap lists HTML pages, with only the dates that were stated", async () => {
  const { get } = await openSite({
    ...SITE,
    "index.md": "",
    "dated.md": page({ date: "2020-05-06" }),
    "list.md": page({ pagination: { data: "items", size: 1 }, items: [1, 2] }),
    "404.md": page({ permalink: "/404.html" }),
    "hidden.md": page({ sitemap: false }),
    "live.md": page({ dynamic: true }),
    "robots.liquid": page({ permalink: "/robots.txt" }),
  });
  const xml = await get("/sitemap.xml");
  assert.deepEqual(all(xml, "loc").map((it) => it.slice(19)), [
    "/",
    "/dated/",
    "/list/",
    "/list/1/",
  ]);
  assert.deepEqual(all(xml, "lastmod"), ["2020-05-06T00:00:00.000Z"]);
});

Deno.test("a site's own feed and sitemap win, as pages or as copied files", async () => {
  const { files } = await exported({
    ...SITE,
    "slinkit.config.js": configWith(`config.addPlugin(feed); config.addPlugin(sitemap);
      config.addPassthroughCopy("sitemap.xml");`),
    "mine.liquid": page({ permalink: "/feed.xml" }, "my feed"),
    "sitemap.xml": "my sitemap",
  });
  assert.deepEqual([files["feed.xml"], files["sitemap.xml"]], ["my feed", "my sitemap"]);
});

Deno.test("a site can have several feeds, and one may be empty", async () => {
  const { files } = await exported({
    "slinkit.config.js": configWith(`const url = "https://example.com";
      config.addPlugin(feed, { url, limit: 1, title: "Latest" });
      config.addPlugin(feed, { url, collection: "talks", path: "/talks/atom.xml" });
      return { templateFormats: ["md"] };`),
    "a.md": post({ title: "A" }),
    "b.md": post({ title: "B", date: "2021-01-01" }),
  });
  assert.deepEqual(all(files["feed.xml"], "title"), ["Latest", "B"]);
  assert.deepEqual(all(files["talks/atom.xml"], "title"), ["example.com"]);
});

Deno.test("a missing address or a bad date is an error that says what to do", async () => {
  const noUrl = await exportErrors({ ...SITE, "_data/site.yaml": "title: Notes" });
  assert.match(noUrl, /needs the site's address, and none is set.\n.*_data\/site.yaml/);
  const badDate = await exportErrors({ ...SITE, "a.md": "---\nupdated: soon\n---" });
  assert.match(badDate, /^a\.md:2.*"soon", which is not a date/);
});

Deno.test("a draft shows in dev only: as a page, in collections and in both files", async () => {
  const site = {
    ...SITE,
    "index.liquid": "{% for post in collections.posts %}{{ post.url }}{% endfor %}",
    "done.md": post({ draft: false }),
    "wip.md": post({ draft: true }),
  };
  for (const mode of ["dev", "serve", "export"]) {
    const { app, get } = await openSite(site, { mode });
    assert.equal((await app.request("/wip/")).status, mode === "dev" ? 200 : 404);
    for (const url of ["/", "/feed.xml", "/sitemap.xml"]) {
      assert.match(await get(url), /\/done\//);
      assert.equal((await get(url)).includes("/wip/"), mode === "dev", `${url} in ${mode}`);
    }
  }
});

Deno.test("the plugins work in an Eleventy config, whose prefix may have no slash", async () => {
  const { files } = await exported({
    "eleventy.config.mjs": configWith(`config.addPlugin(feed, { url: "https://example.com" });
      config.addPlugin(sitemap, { url: "https://example.com" });
      return { pathPrefix: "docs" };`),
    "a.md": post({}),
  });
  assert.equal(all(files["feed.xml"], "id")[1], "https://example.com/docs/a/");
  assert.deepEqual(all(files["sitemap.xml"], "loc"), ["https://example.com/docs/a/"]);
});
