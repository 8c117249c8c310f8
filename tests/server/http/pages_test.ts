import assert from "node:assert/strict";
import { readPartial } from "../../support/partials.ts";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { exported, openSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";

/** A site whose pages note in `globalThis[key]` each time that they render. */
async function countingSite() {
  const key = `renders${crypto.randomUUID().slice(0, 8)}`;
  const renders = globalThis[key] = [];
  const opened = await openSite({
    "slinkit.config.js": `export default (config) => config.addShortcode("count", async (name) => {
      ${key}.push(name);
      await new Promise((resolve) => setTimeout(resolve, 5));
      return name;
    })`,
    "a.pug": "p= count('a')",
    "b.pug": "p= count('b')",
  });
  return { ...opened, renders };
}

Deno.test("a page is rendered on its first request, and no other page is", async () => {
  const { get, renders } = await countingSite();
  assert.deepEqual(renders, []);
  assert.equal(await get("/a/"), "<p>a</p>");
  await get("/a/?again");
  assert.deepEqual(renders, ["a"]);
});

Deno.test("concurrent first requests render a page once", async () => {
  const { get, renders } = await countingSite();
  const bodies = await Promise.all(Array.from({ length: 30 }, () => get("/a/")));
  assert.deepEqual(new Set(bodies), new Set(["<p>a</p>"]));
  assert.deepEqual(renders, ["a"]);
});

Deno.test("a missing trailing slash is redirected, with the query", async () => {
  const { app } = await openSite({ "über uns.md": "Hi" });
  const response = await app.request("/%C3%BCber%20uns?a=1");
  assert.equal(response.status, 301);
  assert.equal(response.headers.get("location"), "/%C3%BCber%20uns/?a=1");
});

for (
  const [name, files] of Object.entries({
    "404.md": { "404.md": "Lost" },
    "a permalink of 404.html": { "lost.md": "---\npermalink: 404.html\n---\nLost" },
  })
) {
  Deno.test(`${name} answers for a missing URL, with status 404`, async () => {
    const { app } = await openSite(files);
    const response = await app.request("/no/such/page/");
    assert.equal(response.status, 404);
    assert.equal(await response.text(), "<p>Lost</p>\n");
    assert.match(response.headers.get("cache-control"), /no-store/);
  });
}

Deno.test("HEAD gives a page's headers and no body", async () => {
  const { app } = await openSite({ "index.md": "Hé" });
  const response = await app.request("/", { method: "HEAD" });
  assert.equal(response.headers.get("content-type"), "text/html; charset=utf-8");
  assert.equal(response.headers.get("content-length"), "11");
  assert.equal(response.headers.get("x-content-type-options"), "nosniff");
  assert.equal(await response.text(), "");
});

Deno.test("a page that the browser has is answered with 304", async () => {
  const { app } = await openSite({ "index.md": "One", "two.md": "Two" });
  const headers = { "if-none-match": (await app.request("/")).headers.get("etag") };
  assert.equal((await app.request("/", { headers })).status, 304);
  assert.equal((await app.request("/two/", { headers })).status, 200);
});

Deno.test("each response keeps its own page's ETag", async () => {
  const { app } = await openSite({ "index.md": "One", "two.md": "Two" });
  const responses = [await app.request("/"), await app.request("/two/"), await app.request("/")];
  const [first, other, again] = responses.map(({ headers }) => headers.get("etag"));
  assert.notEqual(other, first);
  assert.equal(again, first);
});

Deno.test("a page takes no POST", async () => {
  const { app } = await openSite({ "index.md": "Hi" });
  const response = await app.request("/", { method: "POST" });
  assert.deepEqual([response.status, response.headers.get("allow")], [405, "GET, HEAD"]);
});

Deno.test("text is compressed as the browser accepts, and for one request the faster way", async () => {
  const text = "word ".repeat(500);
  const { app, get } = await openSite({
    "index.md": text,
    "own.md": `---\ndynamic: true\n---\n${text}`,
  });
  for (
    const [path, accepted, encoding, decode] of [
      ["/", "gzip, br", "br", brotliDecompressSync],
      ["/", "gzip, br;q=0", "gzip", gunzipSync],
      ["/own/", "gzip, br", "gzip", gunzipSync],
      ["/own/", "gzip;q=0, br", "br", brotliDecompressSync],
    ]
  ) {
    const plain = await get(path);
    const response = await app.request(path, { headers: { "accept-encoding": accepted } });
    assert.equal(response.headers.get("content-encoding"), encoding);
    assert.equal(response.headers.get("vary"), "accept-encoding");
    assert.equal(String(decode(await response.bytes())), plain);
  }
});

Deno.test("hashed files are immutable, and pages and copies are not", async () => {
  const { app, get } = await openSite({
    ...LAYOUTS,
    "index.md": "Hi",
    "index.scss": "p { top: 0 }",
    "assets/a.css": "a{}",
  });
  const urls = (await get("/")).match(/(?<=(href|src)=")\/_slinkit\/assets\/[^"]+/g);
  assert.equal(urls.length, 2);
  const caching = async (url) => (await app.request(url)).headers.get("cache-control");
  for (const url of urls) assert.match(await caching(url), /max-age=31536000, immutable/);
  for (const url of ["/", "/assets/a.css"]) assert.match(await caching(url), /max-age=0/);
});

Deno.test("a new server answers for an asset that another one named", async () => {
  const files = { ...LAYOUTS, "index.md": "Hi", "index.scss": "p { top: 0 }" };
  const [first, second] = [await openSite(files), await openSite(files)];
  const [sheet] = (await first.get("/")).match(/\/_slinkit\/assets\/[^"]+\.css/);
  assert.equal(await second.get(sheet), '[data-page="index"] p{top:0}');
});

Deno.test("a server's partial holds only the layers that the browser lacks", async () => {
  const { get } = await openSite({
    ...LAYOUTS,
    "index.md": "Home",
    "post.md": "---\nlayout: blog\n---\nPost",
    "post.scss": "p { top: 0 }",
    "post.mjs": "export default () => {}",
  });
  const home = JSON.parse(await get("/_slinkit/page.json?have="));
  const have = home.gives.map(([name]) => name);
  const text = await get(`/_slinkit/page/post.json?have=${have}`);
  assert.doesNotMatch(text, /Site menu/);
  assert.match(text, /Blog menu.*Post/);
  assert.match(text, /assets\/post\.\w+\.css.*assets\/post\.\w+\.js/);
  assert.match(await get("/_slinkit/page/post.json?have="), /Site menu/);
});

Deno.test("what has no containers has no partial, and its bytes are untouched", async () => {
  const { app, get } = await openSite({
    "_layouts/index.pug": "html\n  body!= content",
    "_layouts/index.scss": "p { top: 0 }",
    "index.md": "Hi",
  });
  assert.equal(await get("/"), "<html><body><p>Hi</p>\n</body></html>");
  assert.equal((await app.request("/_slinkit/page.json")).status, 204);
  assert.equal((await app.request("/_slinkit/page/missing.json")).status, 404);
});

Deno.test("a title that holds markup stays text in the page and in its partial", async () => {
  const nasty = "</script><!-- \"a\" 'b'\n\u2028";
  const { get } = await openSite({
    ...LAYOUTS,
    "index.md": `---\nclientData: ${JSON.stringify(nasty)}\ntitle: ${JSON.stringify(nasty)}\n---\n`,
  });
  const [, manifest] = /<script type="application\/json"[^>]*>([^]*?)<\/script>/.exec(
    await get("/"),
  );
  assert.doesNotMatch(manifest, /</);
  assert.equal(JSON.parse(manifest).data, nasty);
  assert.equal((await readPartial(get, "/_slinkit/page.json")).manifest.data, nasty);
});

Deno.test("redirectFrom sends an old URL, and its partial, to the page", async () => {
  const { app } = await openSite({ "new.md": "---\nredirectFrom: [/old/, /older.php]\n---\n" });
  const target = async (url) => {
    const { status, headers } = await app.request(url);
    return `${status} ${headers.get("location")}`;
  };
  assert.equal(await target("/old/?a=1"), "301 /new/?a=1");
  assert.equal(await target("/old"), "301 /new/");
  assert.equal(await target("/older.php"), "301 /new/");
  assert.equal((await (await app.request("/_slinkit/page/old.json")).json()).moved, "/new/");
});

Deno.test("a site answers below its path prefix only", async () => {
  const { app, get } = await openSite({ ...LAYOUTS, "index.md": "Hi" }, { pathPrefix: "docs" });
  const [shell] = (await get("/docs/")).match(/(?<=src=")[^"]+/);
  assert.match(shell, /^\/docs\/_slinkit\/assets\/shell/);
  await get(shell);
  assert.equal((await readPartial(get, "/docs/_slinkit/page.json")).manifest.prefix, "/docs/");
  assert.equal((await app.request("/docs")).headers.get("location"), "/docs/");
  for (const url of ["/", "/docs2/"]) assert.equal((await app.request(url)).status, 404);
});

Deno.test("where a page reverses a collection, each is served as exported, in any order", async () => {
  const list = "each post in collections.post\n  = post.fileSlug";
  const { root, files } = await exported({
    "a.pug": list,
    "b.pug": `- collections.post.reverse()\n${list}`,
    "c.pug": list,
    "posts/x.md": "---\ntags: post\ndate: 2020-01-01\n---",
    "posts/y.md": "---\ntags: post\ndate: 2020-01-02\n---",
  });
  assert.deepEqual(["a", "b", "c"].map((name) => files[`${name}/index.html`]), ["xy", "yx", "yx"]);
  for (const order of ["cba", "bac"]) {
    const { get } = await openSite(root);
    for (const name of order) assert.equal(await get(`/${name}/`), files[`${name}/index.html`]);
  }
});
