/** A per-request page with scripts of its own tells the shell what the server sent. */

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { seeded } from "../support/random.ts";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const random = seeded(1);
const menu = Array.from({ length: 200 }, () => random.int(1e9).toString(36))
  .map((it) => `<a class="item" href="/${it}/">${it}</a>`).join("");

const test = browserSuite({
  ...rootLayout(
    `<nav>${menu}</nav><!-- {{ page.fileSlug }} --><p id="note" title="--> <!-- --!> </body>{{
    request.query.q }}" class="{{ page.fileSlug }}">Sent</p>${container()}{% unless request.query.bare
    %}<script data-slinkit="once">note.classList.add("own"); note.append(" and changed")</script>{%
    endunless %}`,
  ),
  "a.liquid": withData({ dynamic: true }, "A"),
  "b.liquid": withData({ dynamic: true }, "B"),
});
const modes = ["server"];

async function assertPatched(tab) {
  await tab.visit("/b/");
  assert.deepEqual(
    await tab.run(() => [note.className, note.textContent, note.title]),
    ["own b", "Sent and changed", "--> <!-- --!> </body>"],
  );
  assert.equal(tab.counts.documents, 1);
  await tab.assertFresh();
}

test("a visit keeps its scripts' changes, without asking for the page again", async (tab) => {
  await tab.open(`/a/?q=${encodeURIComponent("--><b>")}`);
  await assertPatched(tab);
  assert.equal(tab.host.asked(/^\/a\/$/).length, 1);
}, { modes });

test("its layout is not downloaded twice", async (tab) => {
  const sizeOf = async (path) =>
    gzipSync(await (await fetch(tab.host.origin + path)).text()).length;
  assert.ok(await sizeOf("/a/") < 1.15 * await sizeOf("/a/?bare=1"));
}, { modes });

for (
  const [name, edit] of Object.entries({
    "removes comments": (html) => html.replace(/(?<=<\/html>).*/s, ""),
    "adds a comment": (html) => `${html}<!-- Served by a proxy -->`,
    "inserts markup before the last </body>": (html) => html.replace(/^.*(?=<\/body>)/s, "$& "),
  })
) {
  test(`the visit is right if a proxy ${name}`, async (tab) => {
    tab.host.intercept(/^\/a\/$/, async (usual, request) => {
      const html = edit(await (await usual(new Request(request.url))).text());
      return new Response(html, { headers: { "content-type": "text/html" } });
    });
    await tab.open("/a/");
    await assertPatched(tab);
  }, { modes });
}
