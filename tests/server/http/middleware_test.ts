import assert from "node:assert/strict";
import { createApp, loadSite } from "../../../mod.ts";
import { config, page } from "../../support/pages.ts";
import { exported, openSite, writeSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";

const KEY = { headers: { key: "1" } };
const GUARD = `(c, next) => c.req.header("key") ? next() : c.text("No", 401)`;
const PAGES = { ...LAYOUTS, "index.md": "Home", "members/index.md": "SECRET", "café.md": "SECRET" };
const hono = (name) => `(await import("${import.meta.resolve(`hono/${name}`)}"))`;
const asyncConfig = (body) => ({
  "slinkit.config.js": `export default async (config) => { ${body} }`,
});

for (const pattern of ["/members", "/members/", "/members/*", "/members/index.html", "/:any/"]) {
  Deno.test(`a guard on ${pattern} covers the page, and keeps it out of the export`, async () => {
    const files = { ...PAGES, ...config(`config.addGuard("${pattern}", ${GUARD});`) };
    for (const prefix of ["", "/docs"]) {
      const { app, get } = await openSite(files, { pathPrefix: prefix });
      for (
        const path of ["/members/", "/%6Dembers/index.html", "/_slinkit/page/members.json?have="]
      ) {
        assert.equal((await app.request(prefix + path)).status, 401, path);
        assert.match(await get(prefix + path, KEY), /SECRET/);
      }
      assert.match(await get(`${prefix}/`), /Home/);
    }
    const { files: written, warnings } = await exported(files);
    assert.deepEqual(Object.keys(written).filter((path) => path.includes("members")), []);
    assert.match(warnings.join(), /leaves out what is guarded: .*\/members\//);
  });
}

Deno.test("a guard covers a page in either Unicode form, and runs once", async () => {
  const { app } = await openSite({
    ...PAGES,
    ...config(`config.addGuard("/cafe\\u0301/", ${GUARD});
      config.addGuard("/members/:rest{.*}", (c, next) => (c.header("x-ran", "1", { append: true }), next()));`),
    "members/a.md": "A",
  });
  assert.equal((await app.request("/caf%C3%A9/")).status, 401);
  assert.equal((await app.request("/members/a/")).headers.get("x-ran"), "1");
});

Deno.test("a guard that covers nothing is a warning, and a bad pattern an error", async () => {
  const { warnings } = await openSite({
    ...PAGES,
    ...config(`config.addGuard("/Members/*", ${GUARD});`),
  });
  assert.match(warnings.join(), /^slinkit.config.mjs: The guard on \/Members\/\* covers no page/);
  await assert.rejects(
    openSite(config(`config.addGuard("members/*", ${GUARD});`)),
    (error) => /starts with a slash/.test(error.message) && error.line === 2,
  );
});

Deno.test("declared guards and middleware are sent no request of Slinkit's own", async () => {
  const { get } = await openSite({
    ...PAGES,
    "_data/site.yaml": "url: https://example.com",
    ...asyncConfig(`const seen = [];
      config.addPlugin((await import("slinkit")).sitemap);
      config.addMiddleware("*", (c, next) => c.req.path === "/seen" ? c.json(seen) : (seen.push(c.req.path), next()));
      config.addGuard("/members/*", ${GUARD});`),
  });
  assert.doesNotMatch(await get("/sitemap.xml"), /members/);
  assert.equal(await get("/seen"), '["/sitemap.xml"]');
});

Deno.test("plain middleware leaves pages to the CDN", async () => {
  const { site } = await openSite({
    ...PAGES,
    ...asyncConfig(`config.addMiddleware("*", ${hono("secure-headers")}.secureHeaders());`),
  });
  const { headers } = await createApp(site, { cdn: true }).request("/");
  assert.equal(headers.get("x-frame-options"), "SAMEORIGIN");
  assert.equal(headers.get("deno-cdn-cache-control"), "public, s-maxage=31536000");
});

Deno.test("an async amendServer is waited for, and runs once", async () => {
  const { app, get } = await openSite({
    ...PAGES,
    "_data/site.yaml": "url: https://example.com",
    ...asyncConfig(`let runs = 0;
      config.addPlugin((await import("slinkit")).sitemap);
      config.amendServer(async (app) => {
        runs++;
        await new Promise((resolve) => setTimeout(resolve, 20));
        app.use("/members/*", ${GUARD});
        app.get("/runs", (c) => c.text(String(runs)));
      });`),
  });
  assert.equal((await app.request("/members/")).status, 401);
  assert.doesNotMatch(await get("/sitemap.xml"), /members/);
  assert.equal(await get("/runs"), "1");
});

Deno.test("an export names each page that amendServer guards and that it wrote", async () => {
  const { files, warnings } = await exported({
    ...PAGES,
    ...config(`config.amendServer((app) => app.use("/members/*", ${GUARD}));`),
  });
  assert.match(files["members/index.html"], /SECRET/);
  assert.match(warnings.join(), /now public files: \/members\/\n.*addGuard.*setServerOrigin/);
});

for (const prefix of ["", "/docs"]) {
  Deno.test(`the home page, onError and notFound are the site's (prefix "${prefix}")`, async () => {
    const { app } = await openSite({
      ...PAGES,
      ...config(`config.amendServer((app) => {
        app.use("/", ${GUARD});
        app.onError((error, c) => c.text("Own error", 500));
        app.notFound((c) => c.text("Own 404", 404));
        app.get("/boom", () => { throw new Error("Boom"); });
        app.get("/gone", (c) => c.notFound());
      });`),
    }, { pathPrefix: prefix });
    const text = async (path) => await (await app.request(prefix + path)).text();
    assert.deepEqual(await Promise.all(["/", "/boom", "/gone"].map(text)), [
      "No",
      "Own error",
      "Own 404",
    ]);
  });
}

const EARLY = `(c, next) => (c.header("x-before", "1"), c.header("set-cookie", "early=1"), next())`;
for (const call of ["config.addMiddleware('*', it)", "config.amendServer((app) => app.use(it))"]) {
  Deno.test(`headers and cookies from before next() reach every response: ${call}`, async () => {
    const { app } = await openSite({
      ...PAGES,
      "moved.md": page({ redirectFrom: ["/old/"] }),
      "own.pug": "p",
      "own.11tydata.js": `export default { dynamic: { load({ response, request, redirect }) {
        response.headers.set("set-cookie", "own=1");
        if (request.query.away) return redirect("/");
      } } };`,
      ...asyncConfig(`for (const it of [${EARLY}, ${hono("cors")}.cors()]) ${call};`),
    });
    for (const url of ["/", "/old/", "/members", "/nope/", "/own/", "/own/?away=1"]) {
      const { headers } = await app.request(url);
      assert.equal(headers.get("x-before"), "1", url);
      assert.equal(headers.get("access-control-allow-origin"), "*", url);
      const cookies = url.startsWith("/own") ? ["early=1", "own=1"] : ["early=1"];
      assert.deepEqual(headers.getSetCookie(), cookies, url);
    }
  });
}

Deno.test("what a guard sets reaches the page as locals, and nothing else does", async () => {
  const { get } = await openSite({
    "a.njk": "{{ locals | dump | safe }}",
    "a.11tydata.js": "export default { dynamic: { load: ({ locals }) => ({ locals }) } };",
    ...config(`config.addGuard("/a/", (c, next) => (c.set("user", { id: 1 }), next()));`),
  });
  assert.equal(await get("/a/"), '{"user":{"id":1}}');
});

Deno.test("a broken page gets the site's own 500 page, unless that is guarded", async (t) => {
  const files = { "500.md": "Sorry", "broken.njk": "{{ nope() }}" };
  const log = console.error;
  using _ = { [Symbol.dispose]: () => console.error = log };
  console.error = () => {};
  for (
    const [more, text] of [["", /Sorry/], [`config.addGuard("/500/", ${GUARD});`, /went wrong/]]
  ) {
    await t.step(more || "public", async () => {
      const site = await loadSite(writeSite({ ...files, ...config(more) }));
      const response = await createApp(site).request("/broken/");
      assert.deepEqual([
        response.status,
        response.headers.get("cache-control").includes("no-store"),
      ], [500, true]);
      assert.match(await response.text(), text);
    });
  }
});
