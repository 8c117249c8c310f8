/** A visit downloads a part of the shell only if it has a use for it. */

import assert from "node:assert/strict";
import { until } from "../support/until.ts";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const font = (more) => ({ head: `<style>@font-face { font-family: A } ${more}</style>` });
const test = browserSuite({
  ...rootLayout(
    `<header><input type="search"><script type="text/plain">Data</script><video></video>
    <dialog></dialog><p popover></p>{{ kept }}</header>${container()}`,
    { head: "<style>p { top: 0 }</style>{{ head }}" },
  ),
  "plain.liquid": '<img src="beside.svg"><textarea>Sent</textarea><input type="radio" value="a">',
  "plain/beside.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  "next.liquid": withData(font(""), "Next"),
  "font.liquid": withData(font("")),
  "other-font.liquid": withData(font("p { left: 0 }")),
  "last.liquid": "Last",
  "styled.liquid": "Styled",
  "styled.scss": "p { top: 1px }",
  "menu.liquid": withData({ kept: '<details data-slinkit="reset"></details>' }),
});

const partsOf = ({ host }) =>
  host.asked(/\.js$/).map(({ path }) => /\w+(?=\.\w+\.js)/.exec(path)[0]).slice(1);

for (
  const [name, { from = "/plain/", to = "/last/", act = () => {}, parts = ["fresh"] }] of Object
    .entries({
      "untouched fields and a closed dialog": { parts: [] },
      "typed text": { act: () => $("textarea").value = "Typed" },
      "a ticked field": { act: () => $("[type=radio]").click() },
      "an open dialog": { act: () => $("dialog").showModal() },
      "an open popover": { act: () => $("[popover]").showPopover() },
      "an element marked reset": { from: "/menu/", parts: ["reset"] },
      "the same inline font as the next": { from: "/font/", to: "/next/", parts: [] },
      "an inline font in another stylesheet": { from: "/other-font/", to: "/next/" },
    })
) {
  test(`leaving a page with ${name} loads ${parts[0] ?? "no part"}`, async (tab) => {
    await tab.open(from);
    await tab.run(act);
    await tab.visit(to);
    assert.deepEqual([partsOf(tab), tab.counts.documents], [parts, 1]);
  }, { modes: ["export"], errors: /404/ });
}

test("two parts and the partial take one round trip", async (tab) => {
  await tab.open("/menu/");
  await tab.run(() => $("dialog").show());
  const release = tab.host.hold(/json$|reset|fresh/);
  await tab.follow("/last/");
  await until(() => tab.host.asked(/json$|reset|fresh/).length === 3);
  await tab.viewing(release);
  assert.equal(tab.counts.documents, 1);
}, { modes: ["export"] });

test("what the visitor opens or types while a stylesheet loads still counts", async (tab) => {
  await tab.open("/plain/");
  const before = tab.host.asked(/css$/).length;
  const release = tab.host.hold(/css$/);
  await tab.follow("/styled/");
  await until(() => tab.host.asked(/css$/).length > before);
  await tab.page.fill("textarea", "Typed");
  await tab.run(() => $("dialog").show());
  await tab.viewing(release);
  assert.equal(await tab.run(() => $("dialog").open), false);
  await tab.back();
  assert.equal(await tab.run(() => $("textarea").value), "Typed");
}, { modes: ["export"], errors: /404/ });
