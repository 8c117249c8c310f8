import assert from "node:assert/strict";
import { partialPath } from "../../../client/protocol.ts";
import { manualSite, styledSite } from "../../bench/shared_parts.ts";
import { asVisited, manifestOf, readPartial } from "../../support/partials.ts";
import { seeded } from "../../support/random.ts";
import { exported, openSite } from "../../support/sites.ts";

const basesOf = (files) => Object.keys(files).filter((path) => path.startsWith("_slinkit/base/"));

Deno.test("an export writes a partial for each page, and one dictionary", async () => {
  const { files } = await exported(styledSite(20));
  const count = (start) => Object.keys(files).filter((path) => path.startsWith(start)).length;
  assert.equal(count("_slinkit/page/"), 20);
  assert.equal(count("_slinkit/base/"), 1);
});

Deno.test("a new server gives each exported file, and renders only a few pages for it", async () => {
  const { root, files } = await exported(manualSite(40));
  assert.equal(basesOf(files).length, 2);
  const page = "docs/post-30/index.html";
  for (
    const path of [
      ...basesOf(files),
      "index.html",
      page,
      partialPath(page),
      partialPath(page, true),
    ]
  ) {
    const { site, get } = await openSite(root);
    const rendered = new Set();
    site.registry.linters.set("count", (_, inputPath) => rendered.add(inputPath));
    assert.equal(await get(`/${path}`), files[path], path);
    assert.ok(rendered.size <= 9, `${rendered.size} pages for ${path}`);
  }
});

Deno.test("an edit to any page's text changes only that page's files", async () => {
  const site = manualSite(30);
  const { files: before } = await exported(site);
  for (
    const [file, page] of [["index.md", "index.html"], ["docs/post-0.md", "docs/post-0/index.html"]]
  ) {
    const { files } = await exported({ ...site, [file]: `${site[file]}\n\nOne more line.` });
    assert.deepEqual(
      Object.keys(files).filter((path) => files[path] !== before[path]).sort(),
      [page, partialPath(page), partialPath(page, true)].filter((it) => it in before).sort(),
    );
  }
});

Deno.test("layouts that extend one layout share a dictionary, and another root doesn't", async () => {
  const { "_layouts/index.njk": root, ...posts } = styledSite(6);
  const { files } = await exported({
    ...posts,
    "_includes/root.njk": root,
    "_includes/plain.njk": '{% extends "root.njk" %}',
    "_includes/print.njk": `<title>Print</title><header>${"For paper. ".repeat(40)}</header>
      <div data-page="{{ slinkit.page }}">{{ content | safe }}</div>`,
    "slinkit.config.ts": "export default (config) => config.setLayoutsDirectory('_includes');",
    "posts/posts.json": '{ "layout": "root.njk" }',
    "about.md": "---\nlayout: plain.njk\n---\nAbout",
    "print.md": "---\nlayout: print.njk\n---\nPrint",
  });
  for (const page of ["about", "posts/post-3"]) {
    assert.doesNotMatch(files[`_slinkit/page/${page}.json`], /px\}/);
    assert.equal(manifestOf(files[`${page}/index.html`]).gives.length, 1);
  }
  assert.equal(JSON.parse(files["_slinkit/page/print.json"]).uses, undefined);
});

Deno.test("a page that lacks a small share of a large dictionary still gives it", async () => {
  const { "_layouts/index.njk": root, ...posts } = styledSite(6);
  const random = seeded(7);
  const words = (count) => Array.from({ length: count }, () => random.int(1e9)).join(" ");
  const givenBy = async (lacking) => {
    const blocks = `<p>${words(1500)}</p>{% if not short %}<p>${words(lacking)}</p>{% endif %}`;
    const { files } = await exported({
      ...posts,
      "_layouts/index.njk": root.replace("<nav>", `${blocks}<nav>`),
      "posts/short.md": "---\nshort: true\n---\nShort",
    });
    const { gives = [], uses } = manifestOf(files["posts/short/index.html"]);
    return [gives.some(([, scope]) => scope === "*"), uses !== undefined];
  };
  assert.deepEqual(await givenBy(150), [true, false]);
  assert.deepEqual(await givenBy(600), [false, true]);
});

Deno.test("an unknown dictionary is a 404 that renders no page", async () => {
  const { site, app } = await openSite(styledSite(5));
  const rendered = [];
  site.registry.linters.set("count", (_, inputPath) => rendered.push(inputPath));
  assert.equal((await app.request("/_slinkit/base/000000000000000000.json")).status, 404);
  assert.deepEqual(rendered, []);
});

Deno.test("a partial unpacks to its page, whichever dictionaries the shell has", async () => {
  const { get } = await openSite(manualSite(40));
  const page = await get("/docs/post-9/");
  const [[site], [section]] = manifestOf(page).gives;
  const url = "/_slinkit/page/docs/post-9";
  for (
    const [ending, uses, gives] of [
      [".json", [site], [section]],
      ["/index.html.json", [section], []],
      [`.json?have=${site}`, [site], [section]],
      [`/index.html.json?have=${section}`, [section], []],
      [".json?have=", undefined, [site, section]],
      ["/index.html.json?have=0123456789abcdef", undefined, [site, section]],
    ]
  ) {
    const partial = await readPartial(get, url + ending);
    const shared = (partial.gives ?? []).flatMap(([name, scope]) =>
      /[*/]$/.test(scope) ? name : []
    );
    assert.deepEqual([partial.html, partial.uses, shared], [asVisited(page), uses, gives], ending);
  }
});

Deno.test("a page without a partial among the first doesn't hold up the rest", async () => {
  const site = styledSite(8);
  const layout = site["_layouts/index.njk"];
  const { files } = await exported({
    ...site,
    "_layouts/index.njk": `{% if bare %}Bare{% else %}${layout}{% endif %}`,
    "a.md": "---\nbare: true\n---",
  });
  assert.equal(files["_slinkit/page/a.json"], "{}");
  assert.ok(JSON.parse(files["_slinkit/page/posts/post-7.json"]).uses.length > 0);
});

for (const method of ["addGuard", "amendServer"]) {
  Deno.test(`nothing that anyone can fetch holds text of pages guarded by ${method}`, async () => {
    const secret = `<p class="secret">${
      "SECRET that guarded pages have in common. ".repeat(40)
    }</p>`;
    const guard = `"/a-private/*", (c, next) => c.req.header("key") ? next() : c.text("No", 401)`;
    const { root, files } = await exported({
      ...styledSite(4),
      ...Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`a-private/${n}.md`, secret])),
      "slinkit.config.ts": `export default (config) => {
        config.setServerOrigin("https://server.example");
        config.${method}(${method === "addGuard" ? guard : `(app) => app.use(${guard})`}); }`,
    });
    assert.equal(basesOf(files).length, 1);
    for (const [path, text] of Object.entries(files)) assert.doesNotMatch(text, /SECRET/, path);

    const { get, app } = await openSite(root);
    for (const url of [false, true].map((it) => `/${partialPath("a-private/1/", it)}`)) {
      assert.equal((await app.request(url)).status, 401);
      const reply = await get(url, { headers: { key: "1" } });
      assert.match(reply, /SECRET/);
      assert.deepEqual(
        JSON.parse(reply).uses.map((it) => `_slinkit/base/${it}.json`),
        basesOf(files),
      );
    }
    for (const path of [...basesOf(files), "posts/post-0/index.html"]) {
      assert.equal(await get(`/${path}`), files[path]);
    }
  });
}

Deno.test("a full page's manifest has nothing of its head", async () => {
  const site = styledSite(2);
  const { get } = await openSite({ ...site, "scripted.md": "<script>void 0</script>" });
  for (const url of ["/posts/post-1/", "/scripted/"]) {
    assert.doesNotMatch(JSON.stringify(manifestOf(await get(url))), /canonical|og:title|px\}/);
  }
});
