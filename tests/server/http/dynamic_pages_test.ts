import assert from "node:assert/strict";
import { config, page } from "../../support/pages.ts";
import { readPartial } from "../../support/partials.ts";
import { exportErrors, openSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";

const dynamic = (body, more = "") => `export default { dynamic: { ${body} }, ${more} };`;

const SITE = {
  ...LAYOUTS,
  "404.md": page({ title: "Lost" }, "My 404"),
  "_data/products.json": '[{ "id": "1", "name": "Hat & cap" }, { "id": "@a/b ü", "name": "Odd" }]',
  "product.pug": "h1= product.name\np= page.url",
  "product.11tydata.js": dynamic(
    `path: "/product/:id/",
    load({ request, data }) {
      const product = data.products.find(({ id }) => id === request.params.id);
      return product ? { product } : new Response(null, { status: 404 });
    }`,
    `title: "Shop", eleventyComputed: { title: (it) => it.product.name + " | " + it.title }`,
  ),
  "product/new.md": "Static",
};

for (const prefix of ["", "/shop"]) {
  Deno.test(`a page with parameters has its partial, title and URL (prefix "${prefix}")`, async () => {
    const { app, get } = await openSite(SITE, { pathPrefix: prefix });
    for (let round = 0; round < 2; round++) {
      const html = await get(`${prefix}/product/1/`);
      assert.match(html, /<title>Hat &amp; cap \| Shop<\/title>.*<p>\/product\/1\/<\/p>/s);
    }
    const odd = `${prefix}/product/@a%2Fb%20%C3%BC/`;
    assert.match(await get(odd.replace("@", "%40")), /<h1>Odd</);
    const partial = await readPartial(get, `${prefix}/_slinkit/page/product/@a%2Fb%20%C3%BC.json`);
    assert.deepEqual([partial.url, partial.dynamic], [undefined, true]);
    assert.match(
      partial.html,
      new RegExp(`<title>Odd \\| Shop.*<p>${odd.slice(prefix.length)}</p>`, "s"),
    );
    const { status, headers } = await app.request(`${prefix}/product/1?a=b`);
    assert.deepEqual([status, headers.get("location")], [301, `${prefix}/product/1/?a=b`]);
  });
}

Deno.test("what `load` gives reaches the page's script and its transition", async () => {
  const { get } = await openSite({
    ...LAYOUTS,
    "a.md": "",
    "a.11tydata.js": dynamic(
      `load: ({ request }) => ({ clientData: request.query, transition: "fade" })`,
    ),
  });
  const manifest = /id="slinkit">(.*?)<\/script>/.exec(await get("/a/?q=%3C/script%3E"))[1];
  const { data, transition } = JSON.parse(manifest);
  assert.deepEqual([data, transition], [{ q: "</script>" }, "fade"]);
});

Deno.test("a miss, a malformed id and the template's own URL show the site's 404 page", async () => {
  const { app } = await openSite(SITE);
  for (const url of ["/product/9/", "/product/", "/product/%zz/", "/product/1/x/", "/product//"]) {
    const response = await app.request(url);
    assert.equal(response.status, 404, url);
    assert.match(await response.text(), /My 404/, url);
  }
});

Deno.test("a static page or file wins over a pattern, and a name over a parameter", async () => {
  const at = (path) => page({ dynamic: { path } }, path);
  const { get } = await openSite({
    ...SITE,
    "_layouts/index.scss": "p { color: red }",
    "assets/a.txt": "File",
    "a.njk": at("/:rest{.+}"),
    "b.njk": at("/:section/:name/"),
    "c.njk": at("/users/:name/"),
    "d.njk": at("/users/:id{[0-9]+}/"),
    "e.njk": page(
      { dynamic: { path: "/users/:id/card.json" } },
      "{{ request.params | dump | safe }}",
    ),
  });
  assert.match(await get("/product/new/"), /Static/);
  assert.equal(await get("/assets/a.txt"), "File");
  assert.match(await get("/users/7/"), />\/users\/:id\{/);
  assert.match(await get("/users/ann/"), />\/users\/:name\/</);
  assert.match(await get("/teams/red/"), />\/:section\/:name\/</);
  assert.equal(await get("/users/7/card.json"), '{"id":"7"}');
  const html = await get("/a/b/c");
  assert.match(html, />\/:rest/);
  assert.match(await get(/href="([^"]+\.css)"/.exec(html)[1]), /red/);
});

Deno.test("`load` sets the status and headers, reads what middleware left, or answers itself", async () => {
  const { app } = await openSite({
    ...LAYOUTS,
    ...config(`config.amendServer((app) => app.use((c, next) => (c.set("user", "Ann"), next())));`),
    "a.pug": "p= user",
    "a.11tydata.js": dynamic(`load({ request, response, redirect, locals }) {
      response.headers.append("set-cookie", "a=1");
      response.headers.append("set-cookie", "b=2");
      if (request.query.to) return redirect(request.query.to);
      if (request.query.whole) return Response.redirect(new URL("/shop/b/", request.url));
      if (request.query.json) return Response.json({ slinkit: 2 });
      response.status = 410;
      return { user: locals.user };
    }`),
  }, { pathPrefix: "/shop/" });
  const gone = await app.request("/shop/a/");
  assert.deepEqual([gone.status, gone.headers.getSetCookie()], [410, ["a=1", "b=2"]]);
  assert.match(await gone.text(), /<p>Ann</);
  assert.equal((await app.request("/shop/_slinkit/page/a.json?have=")).status, 410);

  for (const [query, to] of [["to=/é/", "/shop/%C3%A9/"], ["whole=1", "/shop/b/"]]) {
    const { headers } = await app.request(`/shop/a/?${query}`);
    assert.equal(headers.get("location"), to);
    assert.equal(headers.getSetCookie().length, 2);
    assert.match(headers.get("cache-control"), /no-store/);
  }
  assert.deepEqual(await (await app.request("/shop/a/?json=1")).json(), { slinkit: 2 });
  assert.equal((await app.request("/shop/_slinkit/page/a.json?query=json%3D1")).status, 204);
});

const FORM = {
  ...LAYOUTS,
  "404.md": "My 404",
  "_data/site.json": '{ "url": "https://www.example.com" }',
  "index.md": "Home",
  "join.pug": "p #{name} #{error} #{plan} #{file}",
  "join.11tydata.js": dynamic(`load: () => ({ name: "", plan: "free" }),
    async post({ form, response, redirect }) {
      const name = form.get("name");
      if (name === "Ann") return redirect("/");
      if (name === "gone") return new Response(null, { status: 404 });
      response.status = 422;
      return { name, error: "taken", file: await form.get("file")?.text() };
    }`),
};
const post = (fields, headers) => ({ method: "POST", body: new URLSearchParams(fields), headers });

Deno.test("`post` redirects, or shows the page again with what `load` gives too", async () => {
  const { app } = await openSite(FORM);
  const done = await app.request("/join/", post({ name: "Ann" }));
  assert.deepEqual([done.status, done.headers.get("location")], [303, "/"]);
  const body = new FormData();
  body.set("name", "<Bo>");
  body.set("file", new File(["bytes"], "a.txt"));
  const again = await app.request("/join/", { method: "POST", body });
  assert.deepEqual([again.status, again.headers.get("cache-control")], [422, "private, no-store"]);
  assert.match(await again.text(), /<p>&lt;Bo&gt; taken free bytes</);
});

Deno.test("the shell's post gets the whole page, or where to go next", async () => {
  const { app } = await openSite(FORM);
  const send = (name) => app.request("/join/", post({ name }, { "slinkit-form": "1" }));
  for (const [name, status, text] of [["Bo", 422, /Bo taken/], ["gone", 404, /My 404/]]) {
    const response = await send(name);
    const html = await response.text();
    assert.equal(response.status, status);
    assert.match(html, /<head>.*id="slinkit".*Site menu/s);
    assert.match(html, text);
  }
  const { status, headers } = await send("Ann");
  assert.deepEqual([status, headers.get("slinkit-location")], [204, "/"]);
});

Deno.test("a post from another origin gets 403, behind a proxy too", async () => {
  const { app } = await openSite(FORM);
  const proxied = { "x-forwarded-host": "shop.example" };
  for (
    const [status, headers] of [
      [303, {}],
      [303, { origin: "http://localhost" }],
      [303, { origin: "https://localhost" }],
      [303, { origin: "https://shop.example", ...proxied }],
      [303, { origin: "https://www.example.com" }],
      [303, { origin: "https://preview.example", "sec-fetch-site": "same-origin" }],
      [403, { origin: "https://other.example" }],
      [403, { origin: "https://other.example", ...proxied }],
      [403, { origin: "http://localhost:81" }],
      [403, { origin: "null" }],
      [403, { origin: "https://a.shop.example", "sec-fetch-site": "same-site", ...proxied }],
      [403, { "sec-fetch-site": "cross-site" }],
    ]
  ) {
    const response = await app.request("/join/", post({ name: "Ann" }, headers));
    assert.equal(response.status, status, JSON.stringify(headers));
  }
});

Deno.test("a request that `post` can't take is refused, and says why", async () => {
  const { app } = await openSite(FORM);
  const damaged = { "content-type": "multipart/form-data; boundary=x" };
  for (
    const [status, url, init] of [
      [405, "/", post({})],
      [405, "/join/", { method: "PUT" }],
      [405, "/_slinkit/page/join.json", post({})],
      [308, "/join", post({})],
      [400, "/join/", { method: "POST", body: "nonsense", headers: damaged }],
      [413, "/join/", post({ name: "x".repeat(10 * 1024 * 1024) })],
    ]
  ) assert.equal((await app.request(url, init)).status, status, url);
});

Deno.test("`post` gets the form that middleware has already read", async () => {
  const { app } = await openSite({
    ...FORM,
    ...config(`config.amendServer((app) => app.post("*", async (c, next) =>
      (await c.req.parseBody()).token ? next() : c.text("No token", 401)));`),
  });
  assert.equal((await app.request("/join/", post({ name: "Ann" }))).status, 401);
  assert.equal(
    (await app.request("/join/index.html", post({ name: "Ann", token: "1" }))).status,
    303,
  );
});

Deno.test("a fault in `dynamic` names its file and line", async () => {
  for (
    const [settings, message] of [
      ["path: /a/\n  maxage: 5", /^a.md:4: `dynamic` has no key "maxage"/],
      ["path: a/:id", /^a.md:3: dynamic.path is "a\/:id"/],
      ["maxAge: 1h", /^a.md:3: dynamic.maxAge is "1h".\n {2}Give a number of seconds/],
      ['path: "/a/:id{(}/"', /^a.md:3: The pattern .* can't be used/],
      ["path: /b/:name/", /The pattern \/b\/:\w+\/ can't be used: .* answers at the same URLs/],
      ["path: /a/:id/\n  paths: [/c/1/]", /^a.md: dynamic.paths has \/c\/1\//],
    ]
  ) {
    const files = {
      "a.md": `---\ndynamic:\n  ${settings}\n---`,
      "b.md": page({ dynamic: { path: "/b/:id/" } }),
    };
    assert.match(await exportErrors(files), message);
  }
  for (
    const [load, message] of [
      [
        "load() {\nthrow Error('No database'); }",
        /^a.11tydata.js:2:\d+: dynamic.load failed.*No database/,
      ],
      ["load: () => [1]", /^a.md: dynamic.load returned neither data nor a Response/],
      ["load: () => ({ page: 2 })", /the key "page", which is reserved/],
    ]
  ) {
    const { app } = await openSite({ "a.md": "", "a.11tydata.js": dynamic(load) });
    assert.match(await (await app.request("/a/")).text(), message);
  }
});

Deno.test("a `dynamic` that is the site's own data leaves the page static", async () => {
  const { get } = await openSite({
    "a.njk": page({ dynamic: { range: "wide" } }, "{{ dynamic.range }}{{ request }}"),
  });
  assert.equal(await get("/a/"), "wide");
});

Deno.test("a page that a custom route renders has its computed data, the real URL and the 404 page", async () => {
  const { app, get } = await openSite({
    ...LAYOUTS,
    "404.md": "My 404",
    "product.pug": page(
      { dynamic: true, eleventyComputed: { title: "#{product ? product.name : 'none'}" } },
      "h1 #{product.name} #{page.url} #{request.query.a}",
    ),
    ...config(`config.amendServer((app, { renderPage }) => app.get("/product/:id/", async (c) =>
      c.req.param("id") === "1"
        ? c.html(await renderPage("/product/", { product: { name: "Hat" } }))
        : c.notFound()));`),
  });
  assert.match(await get("/product/1/?a=b"), /<title>Hat<.*<h1>Hat \/product\/1\/ b</s);
  const miss = await app.request("/product/9/");
  assert.equal(miss.status, 404);
  assert.match(await miss.text(), /My 404/);
});
