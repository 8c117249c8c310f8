import assert from "node:assert/strict";
import { createApp, exportSite, loadSite } from "../../../mod.ts";
import { exists } from "../../../render/base/disk.ts";
import { serve } from "../../support/hosts.ts";
import { page } from "../../support/pages.ts";
import { exported, openSite, writeSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";

const MOD = import.meta.resolve("../../../mod.ts");

const blog = (middleware) => ({
  ...LAYOUTS,
  "_layouts/index.scss": "main { color: red }",
  "_data/site.yaml": "url: https://example.com",
  "404.njk": "{% for it in collections.all %}{{ it.data.title }} {% endfor %}",
  "open.md": page({ title: "Open", tags: "posts" }, "OPEN-TEXT"),
  "hello.pug": page({ dynamic: true, tags: "posts" }, "p= request.query.name"),
  "private/post.md": page({ title: "Members", tags: "posts" }, "MEMBERS-TEXT"),
  "private/report.txt": "MEMBERS-FILE",
  "slinkit.config.js": `import { feed, sitemap } from "${MOD}";
    import { basicAuth } from "${import.meta.resolve("hono/basic-auth")}";
    import { etag } from "${import.meta.resolve("hono/etag")}";
    import { secureHeaders } from "${import.meta.resolve("hono/secure-headers")}";
    export default (config) => {
      config.addPlugin(feed);
      config.addPlugin(sitemap);
      config.addPassthroughCopy("private/report.txt");
      config.amendServer((app) => { ${middleware} });
    };`,
});
const guard = (handler) => `app.use("/private/*", ${handler});`;
const REFUSE = guard(`(c) => c.text("Sign in", 403)`);

for (
  const [how, middleware] of Object.entries({
    "refuses": REFUSE,
    "redirects": guard(`(c) => c.redirect("/sign-in/")`),
    "asks for a password": guard(`basicAuth({ username: "a", password: "b" })`),
    "shows a form with status 200": guard(`(c) => c.html("<form>" + c.req.url)`),
    "replaces the page afterwards": guard(
      `async (c, next) => { await next(); c.res = c.html("Pay"); }`,
    ),
    "trusts the machine itself": guard(`(c, next) =>
      /^127\\./.test(c.env.remoteAddr.hostname) || c.req.url.includes("localhost") ? next() : c.notFound()`),
    "is a route": `app.get("/private/post/", (c) => c.text("No", 401));`,
    "fails": guard(`(c) => c.get("user").name`),
  })
) {
  Deno.test(`a page is in no feed or sitemap where its guard ${how}`, async () => {
    for (const pathPrefix of ["/", "/blog/"]) {
      const { get, warnings } = await openSite(blog(middleware), { pathPrefix });
      const [feed, sitemap] = [
        await get(`${pathPrefix}feed.xml`),
        await get(`${pathPrefix}sitemap.xml`),
      ];
      assert.match(feed, /OPEN-TEXT/);
      assert.match(sitemap, /\/open\//);
      assert.doesNotMatch(feed + sitemap, /members|private|hello/i);
      assert.equal(warnings.length, how === "fails" ? 1 : 0);
    }
  });
}

Deno.test("middleware that refuses no one leaves the feed whole, served or exported", async () => {
  const files = blog(`app.use(etag(), secureHeaders());
    app.use(async (c, next) => {
      const url = new URL(c.req.url);
      if (url.protocol === "https:" && url.host !== "www.example.com") {
        return c.redirect("https://www.example.com" + url.pathname, 301);
      }
      await next();
      c.header("x-seen", "1");
    });`);
  const { get } = await openSite(files);
  assert.match(await get("/feed.xml"), /MEMBERS-TEXT/);
  assert.match((await exported(files)).files["feed.xml"], /MEMBERS-TEXT/);
});

Deno.test("a guard on * covers malformed paths, and those outside the prefix", async () => {
  const files = blog(
    `app.use("*", (c, next) => c.req.header("key") ? next() : c.text("No", 401));`,
  );
  for (const prefix of ["", "/blog"]) {
    const { app } = await openSite(files, { pathPrefix: prefix });
    const paths = ["/a//b", "/%zz", "/a%2F..%2Fb", "/%00", "/a%5Cb", "/a%0Ab", "/%E2%80%A8"];
    for (const url of [...paths.map((it) => prefix + it), "/elsewhere/", "//"]) {
      const refused = await app.request(`http://localhost${url}`);
      assert.doesNotMatch(await refused.text(), /Members/, url);
      assert.ok([401, 404].includes(refused.status), url);
      assert.equal(
        (await app.request(`http://localhost${url}`, { headers: { key: "1" } })).status,
        404,
      );
    }
    assert.equal((await app.request(`${prefix}/%zz`)).status, 401);
  }
});

Deno.test("a guard covers every spelling of a page with parameters", async () => {
  const { app } = await openSite({
    ...blog(`${REFUSE} app.use("/@team/*", (c) => c.text("No", 403));`),
    "any.njk": page({ dynamic: { path: "/:rest{.+}" } }, "{{ request.params.rest }}"),
  });
  for (
    const url of [
      "/private/x",
      "/%70rivate/x",
      "/private%2Fx",
      "/%40team/x",
      "/_slinkit/page/private%2fx.json",
    ]
  ) {
    assert.equal((await app.request(url)).status, 403, url);
  }
});

Deno.test("a file in the output folder is served only under its exact name", async () => {
  const root = writeSite(blog(REFUSE));
  await exportSite(await loadSite(root, { mode: "export", warn() {} }));
  writeSite({ "_site/private/made.txt": "MEMBERS-MADE", "_site/img/made.txt": "Made" }, root);
  // As a disk that ignores case does: it finds a name that no listing of the folder has.
  const { statSync, realPathSync, stat, readFile } = Deno;
  const calls = { statSync, realPathSync, stat, readFile };
  const folded = (path) => String(path).replace(/(?<=_site\/).*/, (it) => it.toLowerCase());
  using _ = { [Symbol.dispose]: () => Object.assign(Deno, calls) };
  for (const [name, real] of Object.entries(calls)) {
    Deno[name] = (path, ...rest) => real(folded(path), ...rest);
  }
  const { app, get } = await openSite(root);
  assert.equal(await get("/img/made.txt"), "Made");
  assert.ok(exists(`${root}/_site/PRIVATE/report.txt`));
  for (
    const url of [
      "/PRIVATE/report.txt",
      "/_Slinkit/page/private/post.json",
      "/Private/made.txt",
      "/private%2Fmade.txt",
      "/img/MADE.txt",
    ]
  ) assert.equal((await app.request(url)).status, 404, url);
});

Deno.test("a custom route has the remote address and an encoded slash, as in bare Hono", async () => {
  const { site } = await openSite(blog(`app.get("/ip", (c) => c.text(c.env.remoteAddr.hostname));
    app.get("/pkg/:name", (c) => c.text(c.req.param("name")));`));
  await using server = serve(createApp(site).fetch);
  const get = async (url) => await (await fetch(server.origin + url)).text();
  assert.equal(await get("/ip"), "127.0.0.1");
  for (const name of ["@scope/name", "https://a.example/../b?c#d", "100%", "%2F"]) {
    assert.equal(await get(`/pkg/${encodeURIComponent(name)}`), name);
  }
});

Deno.test("a hashed file stays immutable under middleware, and private behind a guard", async () => {
  for (
    const [handler, who] of [
      ["(c, next) => next()", "public"],
      [`(c, next) => c.req.header("key") ? next() : c.text("No", 401)`, "private"],
    ]
  ) {
    const { app, get } = await openSite(blog(`app.use("*", ${handler});`));
    const init = { headers: { key: "1" } };
    const sheet = /href="([^"]+\.css)"/.exec(await get("/open/", init))[1];
    const { headers } = await app.request(sheet, init);
    assert.equal(headers.get("cache-control"), `${who}, max-age=31536000, immutable`);
  }
});
