/** A site with no static page has no shared dictionary, and still sends each layout once. */

import assert from "node:assert/strict";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const menu = (name) => `<nav>${`<a href="/">${name}</a>`.repeat(9)}</nav>`;
const test = browserSuite({
  ...rootLayout(menu("ROOT-MENU") + container()),
  "_layouts/shop.liquid": menu("SHOP-MENU") + container("section"),
  ...Object.fromEntries(
    ["a", "b", "c"].map((it) => [`${it}.liquid`, withData({ dynamic: true, layout: "shop" }, it)]),
  ),
  "home.liquid": withData({ dynamic: true }, "Home"),
});

test("a server leaves out the layouts that an earlier visit brought", async (tab) => {
  await tab.open("/a/");
  assert.equal(tab.host.requests[0].body.match(/ROOT-MENU/g).length, 9);
  for (const path of ["/b/", "/c/", "/home/", "/a/"]) {
    await tab.visit(path);
    await tab.assertFresh();
  }
  const menus = tab.host.asked(/json$/).map(({ body }) => [...new Set(body.match(/\w+-MENU/g))]);
  assert.deepEqual(menus, [["ROOT-MENU", "SHOP-MENU"], [], [], []]);
  assert.equal(tab.counts.documents, 1);
}, { modes: ["server"] });
