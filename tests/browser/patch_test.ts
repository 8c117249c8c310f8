/** Patching a kept layer from any markup to any other. */

import assert from "node:assert/strict";
import { seeded } from "../support/random.ts";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const random = seeded(3);

function tree(depth) {
  return random.list(5, () => {
    if (!depth || random.chance(0.4)) {
      return random.pick(["a", "b ", " ", "<!--c-->", "<hr>"]);
    }
    const tag = random.pick(["div", "span", "template", "section"]);
    const attribute = random.pick([
      "",
      ' class="x"',
      ' class="y"',
      ' class=""',
      ' title="t"',
    ]);
    return `<${tag}${attribute}>${tree(depth - 1)}</${tag}>`;
  }).join("");
}

const list = (active, skip) =>
  Array.from(
    { length: 2000 },
    (_, n) => n === skip ? "" : `<p${n === active ? ' hidden=""' : ""}>${n}</p>`,
  )
    .join("\n");

const TREES = Array.from({ length: 40 }, () => tree(3));

const test = browserSuite({
  ...rootLayout(`<div id="kept">{{ markup }}</div>${container()}`),
  ...Object.fromEntries(
    TREES.map((markup, n) => [`${n}.md`, withData({ markup })]),
  ),
  "long1.md": withData({ markup: list(0, 1500) }),
  "long2.md": withData({ markup: list(1999, 500) }),
});

test(
  "33: a patch turns random markup into other random markup",
  async (tab) => {
    await tab.open("/0/");
    const shown = await tab.run(async (count) => {
      const { navigate } = await shell();
      const shown = [];
      for (let n = 1; n < count; n++) {
        await navigate(`/${n}/`, { transition: "none" });
        shown.push($("#kept").innerHTML);
      }
      return shown;
    }, TREES.length);
    assert.deepEqual(shown, TREES.slice(1));
  },
  { modes: ["server"] },
);

test(
  "33: in a long list that changes at both ends, every other node stays",
  async (tab) => {
    await tab.open("/long1/");
    await tab.run(() => $$("#kept p").forEach((it) => it.was = it.textContent));
    await tab.visit("/long2/");
    assert.equal(await tab.run(() => $("#kept").innerHTML), list(1999, 500));
    assert.deepEqual(
      await tab.run(() =>
        $$("#kept p").filter((it) => it.was !== it.textContent).map((it) => it.innerHTML)
      ),
      ["1500"],
    );
  },
  { modes: ["server"] },
);
