import assert from "node:assert/strict";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { config, page } from "../../support/pages.ts";
import { exported, openSite, writeSite } from "../../support/sites.ts";
import { until } from "../../support/until.ts";

const list = (call = "") =>
  `{% for it in collections.posts${call} %}{{ it.fileSlug | replace("p", "") }}{% endfor %}`;
const POSTS = Object.fromEntries([1, 2, 3].map((n) => [
  `p${n}.md`,
  page({ tags: "posts", date: `2026-01-0${n}` }, `post ${n}`),
]));
const STUCK = `export const data = { dynamic: true };
  export default () => (console.log("stuck"), new Promise(() => {}));`;

Deno.test("on a site that reverses a collection, slow pages run at one time and hold up no other", async () => {
  const { site, get } = await openSite({
    ...POSTS,
    ...config(`const waiting = [];
      config.addFilter("waiting", () => waiting);
      config.addAsyncFilter("wait", () => new Promise((resolve) => waiting.push(resolve)));`),
    "index.njk": list(".reverse()"),
    "slow.njk": page({ dynamic: true }, `${list(".reverse()")} {{ 1 | wait }} ${list()}`),
    "z.njk": list(),
  });
  const waiting = site.registry.helpers.find(({ name }) => name === "waiting").call();
  const slow = Array.from({ length: 20 }, () => get("/slow/"));
  await until(() => waiting.length === 20);
  assert.deepEqual([await get("/p2/"), await get("/z/"), await get("/")], [
    "<p>post 2</p>\n",
    "321",
    "321",
  ]);
  for (const resolve of waiting) resolve("done");
  assert.equal(new Set(await Promise.all(slow)).size, 1);
  const [, before, after] = /^(\d+) done (\d+)$/.exec(await slow[0]);
  assert.equal(before, after);
});

Deno.test("a page that never finishes answers 504 after the time that is set", async () => {
  const { app, get } = await openSite({
    ...config("config.setServerTimeout(0.05);"),
    "fixed.11ty.js": "export default () => new Promise(() => {});",
    "load.md": "",
    "load.11tydata.js": "export default { dynamic: { load: () => new Promise(() => {}) } };",
    "shared.md": "",
    "shared.11tydata.js":
      "export default { dynamic: { maxAge: 9, load: () => new Promise(() => {}) } };",
    "a.txt.html": page({ permalink: "/a/" }, "Fine"),
  });
  for (const url of ["/fixed/", "/load/", "/shared/", "/fixed/"]) {
    const { status, headers } = await app.request(url);
    assert.deepEqual([status, headers.get("cache-control")], [504, "no-store"], url);
  }
  await until(async () => await get("/a/").catch(() => "") === "Fine");
});

Deno.test("a layout that reverses a collection for each page gives the export's pages in any order", async () => {
  const files = {
    ...Object.fromEntries([..."abcd"].map((name, index) => [
      `${name}.md`,
      page({ tags: "posts", date: `2026-01-0${index + 1}`, layout: "post.njk" }),
    ])),
    "_includes/post.njk": list(".reverse()"),
  };
  const expected = (await exported(files)).files;
  assert.notEqual(expected["a/index.html"], expected["b/index.html"]);
  const { get } = await openSite(files);
  await Promise.all(
    [..."dbca"].map(async (it) => assert.equal(await get(`/${it}/`), expected[`${it}/index.html`])),
  );
});

Deno.test("after `build` a request renders one page, and still gives what an export would", async () => {
  const root = writeSite({
    ...POSTS,
    ...config(`const seen = [];
      config.addFilter("seen", () => seen);
      config.addTransform("seen", function (html) { seen.push(this.page.url); return html; });
      config.addFilter("backwards", (list) => list.reverse());
      config.addBundle("css", { toFileDirectory: "css" });
      config.addDerivedFolder("made/", (pages) => [["all.txt", pages.map(({ url }) => url).join()]]);
      config.on("eleventy.after", () => seen.push("export"));`),
    "a.njk": `{% css %}a{}{% endcss %}{% getBundleFileUrl "css" %}`,
    "b.njk": list(" | backwards"),
    "c.njk": list(),
  });
  assert.equal((await slinkit(["build", root])).code, 0);
  const sheet = await (await openSite(root)).get("/a/");

  const { site, app, get } = await openSite(root);
  const seen = site.registry.helpers.find(({ name }) => name === "seen").call();
  for (
    const url of ["/_slinkit/assets/old.0123456789ab.css", "/css/0123456789.css", "/pagefind/a.js"]
  ) {
    assert.equal((await app.request(url)).status, 404);
  }
  assert.equal(await get("/made/all.txt"), "/a/,/b/,/c/,/p1/,/p2/,/p3/");
  assert.deepEqual(seen, []);
  assert.equal(await get(sheet), "a{}");
  assert.equal(await get("/c/"), "321");
  assert.deepEqual(seen, ["/a/", "/c/"]);

  writeSite({ "p3.md": page({ draft: true }) }, root);
  assert.equal(await (await openSite(root)).get("/made/all.txt"), "/a/,/b/,/c/,/p1/,/p2/");
});

Deno.test("without a build, the search for a hashed file renders each page once, between other requests", async () => {
  const { site, app, get } = await openSite({
    ...Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`p${n}.html`, "a"])),
    ...config(`const seen = [];
      config.addFilter("seen", () => seen);
      config.addTransform("seen", function (html) { seen.push(this.page.url); return html; });`),
  });
  const seen = site.registry.helpers.find(({ name }) => name === "seen").call();
  const miss = (name) => app.request(`/_slinkit/assets/${name}.0123456789ab.css`);
  const misses = Promise.all([miss("a"), miss("b")]);
  await new Promise((resolve) => setTimeout(resolve));
  assert.ok(seen.length < 200);
  await get("/p99/");
  await misses;
  await miss("c");
  assert.equal(seen.length, 201);
});

Deno.test("SIGTERM ends the server while a page never finishes, and nothing else is logged", async () => {
  await using server = await startSlinkit([
    "serve",
    writeSite({
      ...config(`config.setServerTimeout(Infinity);
        config.amendServer((app) => app.use((c, next) => next()));`),
      "stuck.11ty.js": STUCK,
      "about.md": "About",
    }),
  ]);
  await (await fetch(`${server.origin}/_slinkit/page/about.json`)).text();
  const chunked = { method: "POST", body: new Blob(["a"]).stream() };
  await (await fetch(`${server.origin}/about/index.html`, chunked)).text();
  const stuck = fetch(`${server.origin}/stuck/`).catch(() => {});
  await until(() => server.output().includes("stuck"));
  assert.equal((await server.stop()).code, 0);
  await stuck;
  assert.match(server.output(), /^Serving at \S+\nstuck\n$/);
});
