import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { exported, openSite, writeSite } from "../../support/sites.ts";

const config = (body) => ({ "slinkit.config.js": `export default (config) => { ${body} }` });
const urlsIn = (html) => Array.from(html.matchAll(/(?:href|src)="(.*?)"/g), (it) => it[1]);
const links = (...urls) => urls.map((url) => `[a](${url})`).join("\n");
const published = (files) => Object.keys(files).filter((it) => !/\.html$|^[_.]/.test(it)).sort();

Deno.test("a link to a source file leads to its page, however it is written", async () => {
  const { files, warnings } = await exported({
    "docs/a.md": links(
      "b.md#part",
      "./b.md?x=1&y=2",
      "b",
      "b.html",
      "/docs/b.md",
      "@/docs/b.md",
      "../index.md",
    ) +
      links("sub/", "sub", "<my café.md>", "sub\\\\README.md") + "<a href='b.md'>b</a> `[a](b.md)`",
    "docs/b.md": "---\npermalink: /bee/\n---",
    "docs/sub/README.md": "",
    "docs/my cafe\u0301.md": "",
    "index.md": "",
    "b.md": "",
  });
  assert.deepEqual(urlsIn(files["docs/a/index.html"]), [
    "/bee/#part",
    "/bee/?x=1&amp;y=2",
    "/bee/",
    "/bee/",
    "/bee/",
    "/bee/",
    "/",
    "/docs/sub/README/",
    "/docs/sub/README/",
    "/docs/my%20caf%C3%A9/",
    "/docs/sub/README/",
    "/bee/",
  ]);
  assert.match(files["docs/a/index.html"], /<code>\[a\]\(b\.md\)/);
  assert.deepEqual(warnings, []);
});

Deno.test("a link that already works from the page's URL stays, unless files come first", async () => {
  const site = {
    "a/b.md": links("../", "../c/", "#x", "?q"),
    "a/index.md": "",
    "a/c.md": "",
    "index.md": "",
  };
  const kept = await exported(site);
  assert.deepEqual(urlsIn(kept.files["a/b/index.html"]), ["../", "../c/", "#x", "?q"]);
  const read = await exported({
    ...site,
    ...config("config.setRelativeLinks({ sourceFirst: true })"),
  });
  assert.deepEqual(urlsIn(read.files["a/b/index.html"]), ["/", "../c/", "#x", "?q"]);
});

const BESIDE = {
  "blog/post.md":
    '---\ntags: p\n---\n[Notes](notes.pdf#page=2) <video src="media/a b.mp4"></video>' +
    "[Up](../shared.zip)",
  "blog/page.html": '<a href="data.csv">Data</a><p style="background: url(dot.svg)">',
  "blog/draft.md": "---\ndraft: true\n---\n[Plan](plan.pdf)",
  ...Object.fromEntries(
    ["notes.pdf", "media/a b.mp4", "data.csv", "dot.svg", "plan.pdf", "unused.pdf", "../shared.zip"]
      .map((name) => [`blog/${name}`, name]),
  ),
  "index.liquid": "{% for it in collections.p %}{{ it.content }}{% endfor %}",
};

Deno.test("files that a post links to are published below it, and no others", async () => {
  const { files, warnings } = await exported(BESIDE);
  assert.deepEqual(published(files), [
    "blog/page/data.csv",
    "blog/page/dot.svg",
    "blog/post/media/a b.mp4",
    "blog/post/notes.pdf",
    "shared.zip",
  ]);
  assert.deepEqual(urlsIn(files["blog/post/index.html"]), [
    "notes.pdf#page=2",
    "media/a b.mp4",
    "/shared.zip",
  ]);
  assert.deepEqual(urlsIn(files["index.html"]), [
    "/blog/post/notes.pdf#page=2",
    "/blog/post/media/a%20b.mp4",
    "/shared.zip",
  ]);
  assert.deepEqual(warnings, []);
});

Deno.test("a server has such a file before its page was asked for", async () => {
  const { get, app } = await openSite(BESIDE);
  const part = await app.request("/blog/post/media/a%20b.mp4", { headers: { range: "bytes=0-4" } });
  assert.deepEqual([part.status, await part.text()], [206, "media"]);
  assert.equal(await get("/blog/post/notes.pdf"), "notes.pdf");
  for (const url of ["/blog/draft/plan.pdf", "/blog/post/unused.pdf", "/blog/unused.pdf"]) {
    assert.equal((await app.request(url)).status, 404);
  }
});

Deno.test("source, data and dot files are not published, also by way of a link on disk", async () => {
  const names = [
    ".env",
    ".private/a.pdf",
    "a.json",
    "b.yaml",
    "c.ts",
    "d.scss",
    "_data/e.txt",
    "f.pdf.bak",
  ];
  const root = writeSite({
    ...Object.fromEntries(names.map((name) => [name, name.endsWith("json") ? "{}" : ""])),
    "draft.md": "---\ndraft: true\n---",
    "index.md": links(...names, "draft.md", "secret.txt", "outside.txt"),
  });
  symlinkSync(join(root, ".env"), join(root, "secret.txt"));
  symlinkSync(join(writeSite({ "a.txt": "" }), "a.txt"), join(root, "outside.txt"));
  const { files, warnings } = await exported(root);
  assert.deepEqual(published(files), []);
  assert.deepEqual(warnings.map((it) => Number(it.split(":")[1])), [
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
  ]);
  assert.match(warnings[8], /draft\.md leads nowhere: it is not published as a page/);
  assert.match(warnings[10], /outside the site/);
});

Deno.test("a visitor's text publishes nothing", async () => {
  const { get, app } = await openSite({
    "say.11ty.js": `export const data = { dynamic: true };
      export const render = ({ request }) => '<a href="' + request.query.to + '">a</a>';`,
    "private.pdf": "",
  });
  assert.deepEqual(urlsIn(await get("/say/?to=private.pdf")), ["private.pdf"]);
  assert.equal((await app.request("/say/private.pdf")).status, 404);
});

Deno.test("a link or an image that leads nowhere gets a warning with its line", async () => {
  const { warnings } = await exported({
    "index.liquid": BESIDE["index.liquid"],
    "a.md":
      "---\ntags: p\n---\nAbout gone.md here.\n\n[a](gone.md#x)\n[b][ref]\n![c](/assets/no.png)\n" +
      "[d](/api/) [e](mailto:a@b.example) [f](//b.example/a.md)\n\n[ref]: ../lost/",
  });
  assert.deepEqual(warnings.map((it) => it.split("\n")[0]), [
    "a.md:6: The link to gone.md leads nowhere.",
    "a.md:11: The link to ../lost/ leads nowhere.",
    "a.md:8: The image /assets/no.png leads nowhere.",
  ]);
});

Deno.test("a site can send links to what it doesn't publish elsewhere, or leave all alone", async () => {
  const site = { "docs/a.md": links("../src/a.ts#L1", "../src", "a.md"), "src/a.ts": "" };
  const sent = await exported({
    ...site,
    ...config(
      "config.setRelativeLinks({ elsewhere: (path, isFolder) => `//r.example/${isFolder}/${path}` })",
    ),
  });
  assert.deepEqual(urlsIn(sent.files["docs/a/index.html"]), [
    "//r.example/false/src/a.ts#L1",
    "//r.example/true/src",
    "/docs/a/",
  ]);
  const left = await exported({ ...site, ...config("config.setRelativeLinks(false)") });
  assert.deepEqual(urlsIn(left.files["docs/a/index.html"]), ["../src/a.ts#L1", "../src", "a.md"]);
  assert.deepEqual([...sent.warnings, ...left.warnings], []);
});

Deno.test("links and files get the path prefix, also where a folder has its name", async () => {
  const { files } = await exported({
    "docs/a.md": links("b.md", "../docs/x/y.pdf", "../z.pdf"),
    "docs/x/c.md": links("../w.pdf"),
    ...{ "docs/b.md": "", "docs/x/y.pdf": "", "z.pdf": "", "docs/w.pdf": "" },
  }, { pathPrefix: "/docs/" });
  assert.deepEqual(urlsIn(files["docs/a/index.html"] + files["docs/x/c/index.html"]), [
    "/docs/docs/b/",
    "/docs/docs/a/x/y.pdf",
    "/docs/z.pdf",
    "/docs/docs/w.pdf",
  ]);
});
