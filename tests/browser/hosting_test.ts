/** A site below a path prefix, with names that are not ASCII, under a strict content policy. */

import assert from "node:assert/strict";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const test = browserSuite({
  ...rootLayout(
    `<a href="/dócs/über uns/">About</a><div id="pane">${container()}</div>`,
  ),
  "_layouts/index.scss": "#pane { height: 300px; overflow: auto } p { height: 2000px }",
  "index.md": "# Home\n\nText",
  "über uns.md": "# Über\n\nText",
  "über uns.scss": "h1 { order: 1 }",
  "über uns.mjs": 'export default () => { log.push("run") }',
  "odd.md": withData({ permalink: "/100%/日本語/" }, "# Odd"),
  "file.md": withData({ permalink: "/file.html" }, "# File"),
}, {
  pathPrefix: "/dócs/",
  headers: { "content-security-policy": "default-src 'self'" },
});

const PREFIX = "/d%C3%B3cs";

test("30: visits, styles, scripts and transitions work under default-src 'self'", async (tab) => {
  await tab.open("/dócs/");
  await tab.run(() => {
    addEventListener(
      "securitypolicyviolation",
      (event) => log.push(event.violatedDirective),
    );
    addEventListener(
      "animationstart",
      (event) => log.push(event.animationName),
    );
  });
  await tab.click("a");
  assert.deepEqual(
    (await tab.log()).filter((it) => it !== "slinkit-progress").sort(),
    [
      "run",
      "slinkit-in",
      "slinkit-out",
    ],
  );
  assert.deepEqual(
    await tab.run(() => [getComputedStyle($("h1")).order, $("a").ariaCurrent]),
    ["1", "page"],
  );
  assert.equal(tab.counts.documents, 1);
});

test("every spelling of a URL below the prefix is a visit", async (tab) => {
  await tab.open("/dócs/file.html");
  const none = { "data-transition": "none" };
  for (
    const [href, path, heading] of [
      [
        "/dócs/100%25/日本語",
        `${PREFIX}/100%25/${encodeURI("日本語")}/`,
        "Odd",
      ],
      ["/dócs", `${PREFIX}/`, "Home"],
      ["file.html?a=b&c", `${PREFIX}/file.html?a=b&c`, "File"],
      ["index.html", `${PREFIX}/index.html`, "Home"],
    ]
  ) {
    await tab.visit(href, none);
    assert.deepEqual([await tab.path(), await tab.text("h1")], [path, heading]);
  }
  assert.equal(tab.counts.documents, 1);
});

test("1: a path that only starts like the prefix is not the site's", async (tab) => {
  await tab.open("/dócs/");
  tab.host.intercept(/cs2/, () => new Response("Another site"));
  await tab.follow("/dócs2/");
  await tab.until(() => document.body.textContent === "Another site");
  assert.deepEqual(tab.host.asked(/json/), []);
});

test("9: a pane that scrolls in place of the window is reset and restored", async (tab) => {
  await tab.open("/dócs/");
  await tab.run(() => $("#pane").scrollTop = 700);
  await tab.visit("/dócs/über uns/");
  assert.equal(await tab.run(() => $("#pane").scrollTop), 0);
  await tab.back();
  assert.equal(await tab.run(() => $("#pane").scrollTop), 700);
});
