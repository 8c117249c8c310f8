import assert from "node:assert/strict";
import { Liquid } from "liquidjs";
import nunjucks from "nunjucks";
import { fillVariables } from "../../../render/engines/fill_variables.ts";
import { seeded } from "../../support/random.ts";
import { exported } from "../../support/sites.ts";

const DATA = {
  title: "Café au lait",
  html: "<a & 'b'>\\`\"",
  tag: "{{ title }}",
  page: { fileSlug: "first", size: "own", none: "x", inner: { deep: "deep" } },
  list: ["a"],
  count: 3,
  empty: "data",
  true: "data",
  not: "data",
  none: "data",
  range: "data",
  nothing: "",
};

Deno.test("text that is filled in without an engine is what each engine gives", () => {
  const random = seeded(8);
  const names = [
    ...Object.keys(DATA),
    ..."page.fileSlug page.size page.none page.inner.deep page.missing title.size list.first".split(
      " ",
    ),
  ];
  const others = [
    "/",
    " ",
    "\n",
    "é",
    "{",
    "}",
    "#}",
    "{# a #}",
    "{{- title }}",
    "{{ title | e }}",
  ];
  const piece = () =>
    random.chance(0.6)
      ? `{{${random.pick(["", " "])}${random.pick(names)} }}`
      : random.pick(others);
  const [liquid, environment] = [new Liquid(), new nunjucks.Environment()];
  let filled = 0;
  for (let n = 0; n < 3000; n++) {
    const text = Array.from({ length: 1 + random.int(3) }, piece).join("");
    const ours = fillVariables(text, DATA);
    if (ours === undefined) continue;
    filled++;
    assert.equal(ours, liquid.parseAndRenderSync(text, DATA), text);
    assert.equal(ours, environment.renderString(text, DATA), text);
  }
  assert.ok(filled > 300, `only ${filled} were filled in`);
});

Deno.test("a permalink follows the site's settings for its language", async () => {
  const { files } = await exported({
    "slinkit.config.js":
      "export default (config) => config.setLiquidOptions({ outputEscape: (it) => it.toUpperCase() })",
    "a.md": '---\npermalink: "/{{ page.fileSlug }}/"\n---\nA',
  });
  assert.ok("A/index.html" in files);
});
