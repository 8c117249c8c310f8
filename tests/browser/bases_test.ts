/** Cases 44 and 45: what pages have in common is downloaded once. */

import assert from "node:assert/strict";
import { styledSite } from "../bench/shared_parts.ts";
import { browserSuite } from "./suite.ts";

const test = browserSuite({
  ...styledSite(8),
  "scripted.md": `---\ntitle: Scripted\n---\n<script>
    document.head.prepend(Object.assign(document.createElement("style"), { id: "own" }));</script>`,
});
const modes = ["server", "export"];

test("44: visits fetch each base once, and no partial has the inline CSS", async (tab) => {
  await tab.open("/posts/post-0/");
  for (const n of [7, 3, 6]) await tab.visit(`/posts/post-${n}/`);
  const bases = tab.host.asked(/\/base\//).map(({ path }) => path);
  assert.ok(bases.length > 0);
  assert.deepEqual(bases, [...new Set(bases)]);
  for (const { body } of tab.host.asked(/\/page\//)) assert.doesNotMatch(body, /px\}/);
  assert.equal(tab.counts.documents, 1);
  await tab.assertFresh();
}, { modes });

test("44: after a prefetch, the first visit asks for nothing", async (tab) => {
  await tab.open("/scripted/");
  await tab.prefetch("/posts/post-7/");
  const before = tab.host.requests.length;
  await tab.visit("/posts/post-7/");
  assert.deepEqual(tab.host.requests.slice(before), []);
  assert.equal(await tab.run(() => $$("#own").length), 1);
}, { modes });

test("44: where a base is gone, a server sends the whole partial", async (tab) => {
  await tab.open("/posts/post-0/");
  tab.host.intercept(/\/base\//, () => new Response(null, { status: 404 }));
  await tab.visit("/posts/post-7/");
  assert.equal(tab.counts.documents, tab.mode === "server" ? 1 : 2);
  await tab.assertFresh();
}, { modes, errors: /404/ });

test("45: a scripted first page whose head has since changed gives one full load", async (tab) => {
  await tab.open("/scripted/");
  tab.host.intercept(/scripted\.json/, async (usual, request) => {
    const whole = await (await usual(new Request(`${request.url}&whole`))).json();
    return Response.json({ ...whole, headHash: "newer" });
  });
  await tab.visit("/posts/post-7/");
  assert.equal(tab.counts.documents, 2);
}, { modes: ["server"] });
