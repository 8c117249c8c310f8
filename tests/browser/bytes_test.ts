/** Cases 44 and 45: a visit downloads what differs, from the first click on. */

import assert from "node:assert/strict";
import { manualSite } from "../bench/shared_parts.ts";
import { until } from "../support/until.ts";
import { browserSuite } from "./suite.ts";

const test = browserSuite({
  ...manualSite(40),
  "scripted.md": `---\ntitle: Scripted\n---\n<script data-slinkit="once">
    document.head.prepend(Object.assign(document.createElement("style"), { id: "own" }));</script>`,
  "field.md": "<input>",
  "bare.html": "---\nlayout: false\n---\n<!doctype html><title>Bare</title>",
  "guide.md": "---\nredirectFrom: [/manual/, /docs/old/]\n---\n## Second step",
});
const modes = ["server", "export"];
const [CSS, MENU] = [/px\}/, /post-20/];

/** Visits a page, and returns the requests that this caused. */
async function requestsOf(tab, path) {
  const before = tab.host.requests.length;
  await tab.visit(path);
  return tab.host.requests.slice(before);
}

/** Changes the replies for full pages, as a host or a proxy may. */
const editPages = (tab, edit) =>
  tab.host.intercept(/\/$/, async (usual, request) => {
    const reply = await usual(new Request(request.url));
    return new Response(...edit(await reply.text(), { "content-type": "text/html" }));
  });

for (const first of ["/about/", "/scripted/", "/docs/post-33/"]) {
  test(`44: the first click from ${first} is one request, with no layout in it`, async (tab) => {
    await tab.open(first);
    const requests = await requestsOf(tab, "/");
    assert.deepEqual(requests.map(({ path }) => path), ["/_slinkit/page.json"]);
    assert.doesNotMatch(requests[0].body, CSS);
    assert.equal(tab.counts.documents, 1);
    assert.equal(await tab.run(() => $$("#own").length), first === "/scripted/" ? 1 : 0);
    if (first !== "/scripted/") await tab.assertFresh();
  }, { modes });
}

test("44: a section's menu comes once, with the first of its pages", async (tab) => {
  await tab.open("/");
  for (const [index, n] of [7, 0, 31].entries()) {
    const [{ body }, ...others] = await requestsOf(tab, `/docs/post-${n}/`);
    assert.deepEqual([others, MENU.test(body), CSS.test(body)], [[], index === 0, false]);
    await tab.assertFresh();
  }
  assert.equal(tab.counts.documents, 1);
}, { modes });

test("44: the first click within a section doesn't download its menu", async (tab) => {
  await tab.open("/docs/post-33/?from=feed#top");
  const [{ body }, ...others] = await requestsOf(tab, "/docs/post-7/");
  assert.deepEqual([others, MENU.test(body)], [[], false]);
  await tab.assertFresh();
  await tab.visit("/docs/old/");
  assert.deepEqual([await tab.path(), tab.counts.documents], ["/guide/", 1]);
}, { modes });

test("44: a part that the first click needs comes beside the partial", async (tab) => {
  await tab.open("/field/");
  await tab.page.fill("main input", "Typed");
  const release = tab.host.hold(/json$|fresh/);
  await tab.follow("/about/");
  await until(() => tab.host.asked(/json$|fresh/).length === 2);
  await tab.viewing(release);
  assert.equal(tab.counts.documents, 1);
}, { modes });

test("44: after a prefetch, the first visit asks for nothing", async (tab) => {
  await tab.open("/scripted/");
  await tab.prefetch("/docs/post-7/");
  assert.deepEqual(await requestsOf(tab, "/docs/post-7/"), []);
}, { modes });

for (
  const [name, edit] of Object.entries({
    "isn't in the HTTP cache": (html, headers) => [
      html,
      { headers: { ...headers, "cache-control": "no-store" } },
    ],
    "was edited by its host": (html, headers) => [`<!-- A host -->${html}`, { headers }],
  })
) {
  test(
    `44: if the first page ${name}, the dictionary comes beside the partial, once`,
    async (tab) => {
      const stop = editPages(tab, edit);
      await tab.open("/about/");
      stop();
      const release = tab.host.hold(/_slinkit\/page/);
      tab.host.intercept(/\/base\//, () => void release());
      for (const path of ["/", "/docs/post-7/", "/docs/post-8/"]) await tab.visit(path);
      assert.equal(tab.host.asked(/\/base\//).length, 1);
      assert.equal(tab.counts.documents, 1);
      await tab.assertFresh();
    },
    { modes, errors: /ERR_CACHE_MISS/ },
  );
}

test("44: a partial whose dictionary is gone gives one full load", async (tab) => {
  await tab.open("/about/");
  tab.host.intercept(/page\.json/, async (usual, request) => {
    const partial = await (await usual(new Request(request.url))).json();
    return Response.json({ ...partial, uses: ["0000000000000000"] });
  });
  await tab.visit("/");
  assert.equal(tab.counts.documents, 2);
  await tab.assertFresh();
}, { modes, errors: /404/ });

test(
  "45: a scripted first page that is gone from the cache and has changed gives one full load",
  async (tab) => {
    const stop = editPages(tab, (html, headers) => [
      html.replace('"scripted":"', "$&older"),
      { headers: { ...headers, "cache-control": "no-store" } },
    ]);
    await tab.open("/scripted/");
    stop();
    await tab.visit("/docs/post-7/");
    assert.equal(tab.counts.documents, 2);
  },
  { modes, errors: /ERR_CACHE_MISS/ },
);

test("a link to a page with no shell loads it, and logs no error", async (tab) => {
  await tab.open("/about/");
  await tab.follow("/bare/");
  await tab.until(() => document.title === "Bare");
}, { modes });

test("a redirect passes on the query and the anchor", async (tab) => {
  await tab.open("/manual/?from=feed#second-step");
  assert.equal(await tab.path(), "/guide/?from=feed#second-step");
}, { modes });
