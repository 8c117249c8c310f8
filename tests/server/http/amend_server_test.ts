import assert from "node:assert/strict";
import { Hono } from "hono";
import { createApp } from "../../../mod.ts";
import { exported, openSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";

const GUARDED = {
  ...LAYOUTS,
  "slinkit.config.js": `export default (config) => config.amendServer((app, { renderPage }) => {
    app.use("/private/*", (c, next) => c.req.header("key") ? next() : c.text("No", 401));
    let calls = 0;
    app.get("/api/calls", (c) => c.text(String(++calls)));
    app.post("/api/size", async (c) => c.text(String((await c.req.text()).length)));
    app.get("/api/form", async (c) => c.html(await renderPage("/", { title: "Try again" })));
  })`,
  "index.md": "Home",
  "_layouts/vault.pug": "aside SECRET menu\ndiv(data-page=slinkit.page)!= content",
  "private/index.md": "---\nlayout: vault\n---\nSECRET",
  "private/café.md": "---\nlayout: vault\n---\nSECRET",
};
const WITH_KEY = { headers: { key: "1" } };

for (const prefix of ["", "/docs"]) {
  Deno.test(`a guard covers every spelling of a page, cached or not (prefix "${prefix}")`, async () => {
    const { app, get } = await openSite(GUARDED, { pathPrefix: prefix });
    const spellings = [
      "/private/",
      "/private/index.html",
      "/%70rivate/",
      "/private%2Fcaf%C3%A9/",
      "/private/cafe%CC%81/index.html",
      "/_slinkit/page/private.json",
      "/_slinkit/page/private/.json",
      "/_slinkit/page/private/index.html.json",
      "/%5Fslinkit/page/%70rivate/caf%C3%A9.json?have=x&query=y",
    ].map((path) => prefix + path);
    for (const url of [...spellings, ...spellings]) {
      assert.equal((await app.request(url)).status, 401, url);
      assert.match(await get(url, WITH_KEY), /SECRET/, url);
    }
    const { gives } = JSON.parse(await get(`${spellings[5]}?have=`, WITH_KEY));
    assert.ok(gives.length > 0);
    for (const [name] of gives) {
      assert.equal((await app.request(`${prefix}/_slinkit/base/${name}.json`)).status, 404);
    }
    assert.match(await get(`${prefix}/`), /Home/);
  });
}

Deno.test("a CDN may keep a public page, and never a guarded one", async () => {
  const app = createApp((await openSite(GUARDED)).site, { cdn: true });
  assert.match((await app.request("/")).headers.get("deno-cdn-cache-control"), /s-maxage/);
  for (const url of ["/private/", "/_slinkit/page/private.json"]) {
    const { headers } = await app.request(url, WITH_KEY);
    assert.equal(headers.get("deno-cdn-cache-control"), null);
    assert.match(headers.get("cache-control"), /private/);
  }
});

Deno.test("a partial request never sets off a custom route", async () => {
  const { app, get } = await openSite(GUARDED);
  assert.equal((await app.request("/_slinkit/page/api/calls.json")).status, 404);
  assert.equal(await get("/api/calls"), "1");
});

Deno.test("a custom route can render a page with data of its own, which isn't kept", async () => {
  const { get } = await openSite(GUARDED);
  assert.match(await get("/api/form"), /<title>Try again<\/title>/);
  assert.match(await get("/"), /<title><\/title>/);
});

Deno.test("a request past the size limit is refused by name", async () => {
  const { app, get } = await openSite(GUARDED);
  const post = (size) => ({ method: "POST", body: "x".repeat(size) });
  assert.equal(await get("/api/size", post(5)), "5");
  const response = await app.request("/api/size", post(10 * 1024 * 1024 + 1));
  assert.equal(response.status, 413);
  assert.match(await response.text(), /10 MB/);
});

Deno.test("the app can be mounted in a larger one", async () => {
  const { site } = await openSite(GUARDED, { pathPrefix: "/docs/" });
  const larger = new Hono().get("/", (c) => c.text("Outer")).route("/docs", createApp(site));
  assert.equal(await (await larger.request("/")).text(), "Outer");
  assert.match(await (await larger.request("/docs/")).text(), /Home/);
  assert.equal((await larger.request("/docs/_slinkit/page/private.json")).status, 401);
});

const DYNAMIC = {
  ...LAYOUTS,
  "index.md": "Home",
  "hello.pug": "---\ndynamic: true\n---\n" +
    "p #{request.query.q} #{request.cookies.name} #{request.headers['x-mood']} #{request.path}",
};

Deno.test("a dynamic page and its partial are rendered for each request", async () => {
  const { app } = await openSite(DYNAMIC);
  for (const name of ["one", "two"]) {
    const headers = { cookie: `name=${name}`, "x-mood": "<glad>" };
    for (const url of [`/hello/?q=${name}`, `/_slinkit/page/hello.json?query=%3Fq%3D${name}`]) {
      const response = await app.request(url, { headers });
      assert.match(
        await response.text(),
        new RegExp(`<p>${name} ${name} &lt;glad&gt; /hello/</p>`),
      );
      assert.equal(response.headers.get("cache-control"), "private, no-store");
    }
  }
});

Deno.test("a dynamic page is not rendered for a prefetch", async () => {
  const { app } = await openSite(DYNAMIC);
  const headers = { purpose: "prefetch" };
  assert.equal((await app.request("/_slinkit/page/hello.json", { headers })).status, 204);
  assert.equal((await app.request("/_slinkit/page.json", { headers })).status, 200);
});

Deno.test("the export names a dynamic page and leaves it out", async () => {
  const { files, warnings } = await exported(DYNAMIC);
  assert.deepEqual(Object.keys(files).filter((path) => path.includes("hello")), []);
  assert.match(warnings.join(), /^hello.pug: \/hello\/ is dynamic/);
});

Deno.test("the export warns that it can't run middleware", async () => {
  assert.match((await exported(GUARDED)).warnings.join(), /amendServer.*no guard/);
});

Deno.test("a header that middleware sets on one response is not on the next", async () => {
  const { app } = await openSite({
    "index.md": "Home",
    "slinkit.config.js": `export default (config) => config.amendServer((app) => {
      app.use(async (c, next) => {
        await next();
        if (c.req.query("name")) c.res.headers.set("etag", c.req.query("name"));
      });
    })`,
  });
  assert.equal((await app.request("/?name=one")).headers.get("etag"), "one");
  assert.match((await app.request("/")).headers.get("etag"), /^W\/"[\da-f]{12}"$/);
});

Deno.test("an HTTPException from the site's own copy of Hono gives its response", async () => {
  const copy = `${import.meta.resolve("hono/http-exception")}?copy`;
  const { app } = await openSite({
    "index.md": "Home",
    "slinkit.config.js": `import { HTTPException } from "${copy}";
      export default (config) => config.amendServer((app) => app.use(() => {
        throw new HTTPException(401);
      }))`,
  });
  assert.equal((await app.request("/")).status, 401);
});
