/** A visit downloads a part of the shell only if it has a use for it. */

import assert from "node:assert/strict";
import { until } from "../support/until.ts";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const test = browserSuite({
  ...rootLayout(
    `<header><input type="search"><script type="text/plain">Data</script><video></video>
    {{ kept }}</header>${container()}`,
    { head: "<style>p { top: 0 }</style>{{ head }}" },
  ),
  "plain.liquid": '<img src="beside.svg">',
  "plain/beside.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  "next.liquid": "Next",
  "field.liquid": "<textarea></textarea>",
  "menu.liquid": withData({ kept: '<details data-slinkit="reset"></details>' }),
  "both.liquid": withData({ kept: "<dialog></dialog>" }, "<select></select>"),
  "font.liquid": withData({ head: "<style>@font-face { font-family: A }</style>" }),
});

for (
  const [first, parts] of Object.entries({
    plain: [],
    field: ["fresh"],
    font: ["fresh"],
    menu: ["reset"],
  })
) {
  test(`the first click from /${first}/ loads ${parts[0] ?? "no part"}`, async (tab) => {
    await tab.open(`/${first}/`);
    await tab.visit("/next/");
    const asked = tab.host.asked(/\.js$/).map(({ path }) => /\w+(?=\.\w+\.js)/.exec(path)[0]);
    assert.deepEqual([asked, tab.counts.documents], [["shell", ...parts], 1]);
  }, { modes: ["export"], errors: /404/ });
}

test("two parts and the partial take one round trip", async (tab) => {
  await tab.open("/both/");
  const release = tab.host.hold(/json$|reset|fresh/);
  await tab.follow("/next/");
  await until(() => tab.host.asked(/json$|reset|fresh/).length === 3);
  await tab.viewing(release);
  assert.equal(tab.counts.documents, 1);
}, { modes: ["export"] });
