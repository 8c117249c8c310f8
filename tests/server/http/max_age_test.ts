import assert from "node:assert/strict";
import { createBoundedCache } from "../../../server/http/bounded_cache.ts";
import { config } from "../../support/pages.ts";
import { openSite } from "../../support/sites.ts";
import { until } from "../../support/until.ts";
import { LAYOUTS } from "../layouts.ts";

/** A site whose one page gets its data from the test's `load`. */
async function siteWith(maxAge, load, more = {}) {
  const opened = await openSite({
    ...LAYOUTS,
    "rate.pug": "p= text",
    "rate.11tydata.js": `export default { dynamic: { path: "/rate/:id/", maxAge: ${maxAge} } };`,
    ...more,
  });
  const { dynamic } = opened.site.match("/rate/a/").page.data;
  Object.assign(dynamic, { load, post: ({ request }) => ({ text: request.cookies.name }) });
  const text = async (url, init) => /<p>(.*?)<\/p>/.exec(await opened.get(url, init))[1];
  return { ...opened, text };
}

Deno.test("one render of a path serves everyone, and knows nothing of who came first", async () => {
  const seen = [];
  const { app, get, text } = await siteWith(60, ({ request }) => ({ text: seen.push(request) }));
  const first = { headers: { cookie: "name=Ann", "x-a": "b" } };
  const all = Array.from({ length: 20 }, (_, n) => text(`http://host${n}/rate/a/?${n}`, first));
  assert.deepEqual(new Set(await Promise.all(all)), new Set(["1"]));
  assert.equal(await text("/rate/%61/"), "1");
  assert.match(await get("/_slinkit/page/rate/a.json?have="), /<p>1</);
  assert.deepEqual(seen, [{
    url: "http://localhost/rate/a/",
    path: "/rate/a/",
    method: "GET",
    params: { id: "a" },
    query: {},
    headers: {},
    cookies: {},
  }]);
  assert.equal(await text("/rate/b/"), "2");

  const { headers } = await app.request("/rate/a/");
  assert.equal(headers.get("cache-control"), "public, max-age=0, must-revalidate");
  const shared = headers.get("deno-cdn-cache-control");
  assert.match(shared, /^public, s-maxage=([1-5]\d|60), stale-while-revalidate=60$/);
  assert.equal(headers.get("netlify-cdn-cache-control"), `${shared}, durable`);
  assert.equal(headers.get("netlify-vary"), "query");
  assert.equal(await text("/rate/a/", { method: "POST", ...first }), "Ann");
  assert.equal(await text("/rate/a/"), "1");
});

Deno.test("an old render serves while one new one is made, and stays if that fails", async () => {
  const calls = [];
  const { app, text } = await siteWith(0.02, () => {
    calls.push(Promise.withResolvers());
    return calls.length === 1 ? { text: "old" } : calls.at(-1).promise;
  });
  const isOld = async () => assert.equal(await text("/rate/a/"), "old");
  const endings = [
    (call) => call.reject(new Error("The service is down, as this test has it.")),
    (call) => call.resolve(new Response("Down", { status: 503 })),
    (call) => call.resolve({ text: "new" }),
  ];
  for (const [index, end] of endings.entries()) {
    await until(async () => (await isOld(), calls.length === index + 2));
    for (let count = 0; count < 10; count++) await isOld();
    assert.equal(calls.length, index + 2);
    assert.match(
      (await app.request("/rate/a/")).headers.get("deno-cdn-cache-control"),
      /s-maxage=0,/,
    );
    end(calls.at(-1));
  }
  await until(async () => await text("/rate/a/") === "new");
  calls.at(-1).resolve({});
});

Deno.test("no CDN may keep such a page behind middleware, nor a miss, nor a cookie", async () => {
  const { app } = await siteWith(60, ({ request: { params }, response }) => {
    if (params.id === "cookie") response.headers.set("set-cookie", "a=1");
    if (params.id === "miss") return new Response(null, { status: 404 });
  }, config(`config.amendServer((app) => app.use("/rate/own/*", (c, next) => next()));`));
  for (const [id, status] of [["own", 200], ["miss", 404], ["cookie", 500]]) {
    const { headers, status: found } = await app.request(`/rate/${id}/`);
    assert.equal(found, status);
    assert.doesNotMatch(`${[...headers]}`, /public|s-maxage|set-cookie/);
  }
});

Deno.test("the shell prefetches and keeps a page only if it lasts as long as the shell would keep it", async () => {
  for (const [maxAge, status, dynamic] of [[299, 204, true], [300, 200, undefined]]) {
    const { app, get } = await siteWith(maxAge, () => {});
    const url = "/_slinkit/page/rate/a.json?have=";
    assert.equal((await app.request(url, { headers: { purpose: "prefetch" } })).status, status);
    assert.equal(JSON.parse(await get(url)).dynamic, dynamic);
  }
});

Deno.test("made-up ids push old renders out", async () => {
  let loads = 0;
  const { get } = await siteWith(60, () => (loads++, { text: "x".repeat(500_000) }));
  for (const id of [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0]) await get(`/rate/${id}/`);
  assert.equal(loads, 12);
});

Deno.test("a value that is replaced no longer counts towards the cache's weight", async () => {
  const cache = createBoundedCache({ capacity: 10, weigh: () => 4 });
  await cache("a", () => Promise.resolve("kept"));
  for (let count = 0; count < 5; count++) cache.replace("b", count);
  assert.deepEqual([cache("a"), cache("b")], ["kept", 4]);
});
