/** The shell parses a whole page with scripting off, and must end up with what a load would. */

import assert from "node:assert/strict";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const PIXEL = '<noscript><img src="/never.gif?p={{ page.fileSlug }}"></noscript>';
const AS_TEXT = "<noscript><b>Text</b></noscript>";

const test = browserSuite({
  ...rootLayout(`<!-- {{ page.url }} --><p>${PIXEL}</p>${container()}`, {
    head: `{% if scripted %}<script data-slinkit="once">
      document.head.prepend(Object.assign(document.createElement("meta"), { id: "own" }));
      </script>{% endif %}${PIXEL}<link rel="canonical" href="{{ page.url }}">
      <link rel="stylesheet" href="/assets/site.css?v={{ page.fileSlug }}">`,
  }),
  "assets/site.css": "main { color: rgb(1, 2, 3) }",
  "a.liquid": "A",
  "b.liquid": `<script type="text/plain">${AS_TEXT}</script><textarea>${AS_TEXT}</textarea>
    <i title="${AS_TEXT}"></i><NOSCRIPT><div></p></div></NOSCRIPT><!-- Last -->`,
  "scripted.liquid": withData({ scripted: true }, "Scripted"),
});
const modes = ["server", "export"];

test("an image in the head's noscript doesn't end the head, and text stays text", async (tab) => {
  await tab.open("/a/");
  for (const path of ["/b/", "/a/"]) {
    await tab.visit(path);
    await tab.assertFresh();
  }
  assert.deepEqual([tab.counts.documents, tab.host.asked(/never/)], [1, []]);
}, { modes });

test("what follows a noscript in a scripted first page is still the server's", async (tab) => {
  await tab.open("/scripted/");
  await tab.visit("/a/");
  const found = await tab.run(() => $$("#own, [rel=canonical]").map((it) => it.id || it.href));
  assert.deepEqual([found, tab.counts.documents], [["own", `${tab.host.origin}/a/`], 1]);
}, { modes });

test("a visit to a page with the very same head adds nothing to it", async (tab) => {
  await tab.open("/a/");
  await tab.visit("/a/?again");
  await tab.assertFresh();
}, { modes });

test("a stylesheet whose version differs is loaded before the swap", async (tab) => {
  await tab.open("/a/");
  await tab.run(() =>
    document.addEventListener("slinkit:swap", () => {
      const { sheet } = $("[href*='site.css']");
      log.push(new URL(sheet.href).search, getComputedStyle($("main")).color);
    })
  );
  await tab.visit("/b/");
  assert.deepEqual(await tab.log(), ["?v=b", "rgb(1, 2, 3)"]);
}, { modes });
