import assert from "node:assert/strict";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fetchWithCache } from "../../../render/plugins/remote/fetch_with_cache.ts";
import { slinkit } from "../../support/cli.ts";
import { serve } from "../../support/hosts.ts";
import { exported, exportErrors, openSite, readTree, writeSite } from "../../support/sites.ts";

/** A server that gives these replies in turn, and then repeats the last. */
function replying(...replies) {
  const requests = [];
  const host = serve((request) => {
    requests.push({ headers: Object.fromEntries(request.headers), time: Date.now() });
    return replies[Math.min(requests.length, replies.length) - 1](request);
  });
  return { ...host, requests };
}
const json = (value) => () => Response.json(value);
const status = (status, headers) => () => new Response("no", { status, headers });
const newSite = () => ({ root: writeSite({}), mode: "export" });
const pages = (url, options = {}) => ({
  "_data/remote.js": `export default ({ cachedFetch }) => cachedFetch("${url}", ${
    JSON.stringify(options)
  });`,
  "index.liquid": "{{ remote.word }}",
});

Deno.test("a data file's fetch is made once, and later exports and servers use the copy", async () => {
  await using api = replying(json({ word: "first" }), json({ word: "second" }));
  const { root, files } = await exported(pages(api.origin));
  assert.equal(files["index.html"], "first");
  assert.equal((await exported(root)).files["index.html"], "first");
  assert.equal(await (await openSite(root)).get("/"), "first");
  assert.equal(api.requests.length, 1);
});

Deno.test("a copy is used only while it is recent, and for the same headers and type", async () => {
  await using api = replying(json(1), json(2), json(3), json(4));
  const site = newSite();
  assert.equal(await fetchWithCache(site, api.origin), 1);
  assert.equal(await fetchWithCache(site, api.origin, { maxAge: 0 }), 2);
  assert.equal(await fetchWithCache(site, api.origin, { headers: { "api-key": "b" } }), 3);
  assert.equal(await fetchWithCache(site, api.origin, { type: "text" }), "4");
  assert.equal(await fetchWithCache(site, api.origin), 2);
});

Deno.test("a retry waits for as long as Retry-After says, in seconds or as a date", async () => {
  const date = new Date(Date.now() + 3000).toUTCString();
  await using api = replying(
    status(429, { "retry-after": "1" }),
    status(503, { "retry-after": date }),
    json("at last"),
  );
  assert.equal(await fetchWithCache(newSite(), api.origin), "at last");
  const [first, second, third] = api.requests.map(({ time }) => time);
  // A timer and the clock may disagree by a few milliseconds.
  assert.ok(second - first > 990);
  assert.ok(third > Date.parse(date) - 10);
});

Deno.test("it gives up after its retries, or at once when asked to wait for long", async () => {
  await using down = replying(status(500, { "retry-after": "0" }));
  await assert.rejects(fetchWithCache(newSite(), down.origin), /the server answered 500/);
  assert.equal(down.requests.length, 3);
  await using busy = replying(status(429, { "retry-after": "3600" }));
  await assert.rejects(fetchWithCache(newSite(), busy.origin), /the server answered 429/);
  assert.equal(busy.requests.length, 1);
});

Deno.test("a reply whose body never ends runs out of time", async () => {
  const start = (body) => body.enqueue(new TextEncoder().encode("["));
  await using api = replying(() => new Response(new ReadableStream({ start })));
  const fetched = fetchWithCache(newSite(), api.origin, { timeout: 0.2, retries: 0 });
  await assert.rejects(fetched, /no reply came within 0.2 s/);
});

Deno.test("the last good copy stands in, with a warning, for every kind of outage", async () => {
  const api = replying(json({ word: "good" }), status(502), () => new Response("<h1>Log in</h1>"));
  const root = writeSite(pages(api.origin, { maxAge: 0, retries: 0 }));
  await exported(root);
  for (const reason of ["the server answered 502", "is not JSON", "the connection failed"]) {
    if (reason === "the connection failed") await api[Symbol.asyncDispose]();
    const { code, stderr } = await slinkit(["export", root]);
    assert.equal(code, 0, stderr);
    assert.match(stderr, new RegExp(`${reason}. Using the copy from \\d{4}-`));
    assert.equal(readTree(join(root, "_site"))["index.html"], "good");
  }
});

Deno.test("a refusal is not retried or hidden, and no key is stored or printed", async () => {
  await using api = replying(json({ word: "good" }), status(401));
  const options = { maxAge: 0, headers: { "api-key": "SECRET" } };
  const { root } = await exported(pages(`${api.origin}/posts?key=SECRET`, options));
  assert.doesNotMatch(JSON.stringify(readTree(join(root, ".slinkit/fetch"))), /SECRET/);
  const errors = await exportErrors(root);
  assert.match(errors, /^_data\/remote\.js.*\/posts: the server answered 401/);
  assert.doesNotMatch(errors, /SECRET/);
  assert.equal(api.requests.length, 2);
});

Deno.test("bad arguments are explained without being quoted", async () => {
  await using api = replying(json(1));
  for (
    const [url, options, message] of [
      ["/posts?key=SECRET", {}, /needs a whole URL/],
      [api.origin, { headers: { "api-key": "SECRET\nx" } }, /can't send the header "api-key"/],
      [api.origin, { maxAge: "1d" }, /maxAge is "1d"/],
      [api.origin, { type: "blob" }, /no type "blob"/],
    ]
  ) {
    const error = await fetchWithCache(newSite(), url, options).catch((error) => error);
    assert.match(error.message, message);
    assert.doesNotMatch(error.message, /SECRET/);
  }
  assert.equal(api.requests.length, 0);
});

Deno.test("headers follow a redirect on the same host, and not to another", async () => {
  await using other = replying(json("moved"));
  await using api = replying(
    status(301, { location: "/b" }),
    status(302, { location: other.origin }),
  );
  const options = { headers: { "api-key": "SECRET" } };
  assert.equal(await fetchWithCache(newSite(), api.origin, options), "moved");
  const keys = [...api.requests, ...other.requests].map(({ headers }) => headers["api-key"]);
  assert.deepEqual(keys, ["SECRET", "SECRET", undefined]);
});

Deno.test("a damaged copy, or a disk that takes no copy, only costs a request", async () => {
  await using api = replying(json(1), json(2), json(3));
  const site = newSite();
  await fetchWithCache(site, api.origin);
  const folder = join(site.root, ".slinkit/fetch");
  writeFileSync(join(folder, readdirSync(folder)[0]), '{"version":');
  assert.equal(await fetchWithCache(site, api.origin), 2);
  // A file in the folder's place refuses every write, even root's.
  const root = writeSite({ ".slinkit": "" });
  assert.equal(await fetchWithCache({ root, mode: "dev" }, api.origin), 3);
});

Deno.test("the production server writes no copy", async () => {
  await using api = replying(json({ word: "live" }));
  const { root, get } = await openSite(pages(api.origin));
  assert.equal(await get("/"), "live");
  assert.equal(existsSync(join(root, ".slinkit")), false);
});
