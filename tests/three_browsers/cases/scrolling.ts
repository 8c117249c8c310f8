import assert from "node:assert/strict";
import { site } from "../suite.ts";

const LONG = '{% for i in range(0, 200) %}<p id="l{{ i }}">Line {{ i }}</p>{% endfor %}';

async function scrollDown(tab) {
  await tab.run(() => scrollTo(0, 1500));
  await tab.until(() => history.state.slinkit.offsets?.[0][1] === 1500);
}

/** The offset has to hold once the browser has had its own say. */
async function assertRestored(tab) {
  await tab.until(() =>
    document.readyState === "complete" && scrollY === 1500 &&
    history.state.slinkit.offsets[0][1] === 1500
  );
  assert.equal(await tab.run(async () => (await frames2(), scrollY)), 1500);
}

/** Cases 9, 13 and 51: scroll offsets. */
export function scrollingCases(test) {
  const files = site({
    nav: ' <a id="out" href="/assets/other.html" data-slinkit="off" style="position:fixed">Out</a>',
    home: LONG,
    a: `${LONG}<img src="/assets/slow.svg"><iframe src="/assets/other.html"></iframe>`,
    b: `<link rel="stylesheet" href="/assets/tall.css">${LONG}`,
    "assets/other.html": "<!doctype html><title>Other</title><p>Other</p>",
    "assets/slow.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
    "assets/tall.css": "p { height: 50px }",
  });

  test("9, 13: a visit starts at the top or at its hash, and Back restores", files, async (tab) => {
    await tab.open("/");
    await scrollDown(tab);
    await tab.visit("/b/#l100");
    assert.ok(Math.abs(await tab.run(() => l100.getBoundingClientRect().top)) < 1);
    await scrollDown(tab);
    await tab.visit("/a/");
    assert.equal(await tab.run(() => scrollY), 0);
    for (const _ of ["/b/", "/"]) {
      await tab.back();
      await assertRestored(tab);
    }
  });

  for (
    const [name, leave] of [["without the shell", (tab) => tab.press("#out")], [
      "that is missing",
      (tab) => tab.follow("/gone/"),
    ]]
  ) {
    test(`51: Back from a page ${name} restores the offset`, files, async (tab) => {
      await tab.open("/");
      await scrollDown(tab);
      await leave(tab);
      await tab.until(() => location.pathname !== "/" && document.readyState === "complete");
      await tab.back();
      await assertRestored(tab);
    });
  }

  test("51: a reload restores the offset, with slow files and with a hash", files, async (tab) => {
    tab.host.intercept(/svg$|tall/, () => new Promise((done) => setTimeout(done, 300)));
    for (const path of ["/a/", "/b/", "/#l100"]) {
      await tab.open(path);
      await tab.until(() => document.readyState === "complete");
      await scrollDown(tab);
      await tab.reload();
      await assertRestored(tab);
    }
  }, { headers: { "cache-control": "no-cache" } });
}
