import assert from "node:assert/strict";
import { exported, exportErrors, openSite } from "../../support/sites.ts";

const titled = (title, filter = "slugify") =>
  `---\ntitle: ${title}\npermalink: "/article/{{ title | ${filter} }}/"\n---\nA`;
const pagesOf = ({ files }) => Object.keys(files).filter((it) => it.endsWith("index.html")).sort();

Deno.test("a title in any script gives a slug that isn't empty", async () => {
  const site = await exported({
    "a.md": titled("こんにちは"),
    "b.md": titled("한국어 공부?", "slug"),
    "c.md": titled("שלום, עולם"),
    "d.md": titled("ภาษาไทย"),
    "e.md": titled("Привет"),
    "f.md": titled("長".repeat(120)),
  });
  const slugs = ["こんにちは", "한국어-공부", "שלום-עולם", "ภาษาไทย", "privet", "長".repeat(66)];
  assert.deepEqual(pagesOf(site), slugs.map((it) => `article/${it}/index.html`).sort());
  assert.deepEqual(site.warnings, []);
});

Deno.test("a slug that drops letters stays, with a warning, until the site asks for all", async () => {
  const site = { "a.md": titled("Deno 入門") };
  const before = await exported(site);
  assert.deepEqual(pagesOf(before), ["article/deno/index.html"]);
  assert.match(before.warnings.join(), /"Deno 入門" becomes "deno".*setWholeSlugs/s);
  const after = await exported({
    ...site,
    "slinkit.config.js": "export default (c) => c.setWholeSlugs(true)",
  });
  assert.deepEqual(pagesOf(after), ["article/deno-入門/index.html"]);
});

const ENCODED = {
  "_data/site.yaml": "url: https://example.com",
  "slinkit.config.js":
    'import { sitemap } from "slinkit"; export default (c) => void c.addPlugin(sitemap)',
  "a.md": "---\npermalink: /caf%c3%a9/\nredirectFrom: /th%C3%A9%20vert/\n---\nA",
  "b.md": "---\npermalink: /100%/a%2Fb%ff/\n---\nB",
};

Deno.test("a permalink may be written percent-encoded", async () => {
  const { files } = await exported(ENCODED);
  assert.equal(files["café/index.html"], "<p>A</p>\n");
  assert.equal(files["100%/a%2Fb%ff/index.html"], "<p>B</p>\n");
  assert.match(files["sitemap.xml"], /<loc>https:\/\/example.com\/caf%C3%A9\/<\/loc>/);
  const { get, app } = await openSite(ENCODED);
  assert.equal(await get("/caf%c3%a9/"), "<p>A</p>\n");
  assert.equal((await app.request("/th%C3%A9%20vert/")).headers.get("location"), "/caf%C3%A9/");
});

Deno.test("encoded dots don't lead out of the output folder", async () => {
  assert.match(
    await exportErrors({ "a.md": "---\npermalink: /%2e%2e/a/\n---" }),
    /not a path inside/,
  );
});

Deno.test("an Eleventy site keeps its empty slug and its encoded folder", async () => {
  const site = await exported({
    "eleventy.config.mjs": "export default () => {}",
    "a.md": titled("こんにちは"),
    "b.md": "---\npermalink: /caf%c3%a9/\n---",
  });
  assert.deepEqual(pagesOf(site), ["article/index.html", "caf%c3%a9/index.html"]);
});
