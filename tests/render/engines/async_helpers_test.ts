import assert from "node:assert/strict";
import { openSite } from "../../support/sites.ts";
import { config, faultOf, render } from "./sites.ts";

const HELPERS = config(`
  const pause = () => new Promise((resolve) => setTimeout(resolve));
  let calls = 0;
  config.addShortcode("slow", async (text) => (await pause(), "<" + text + ">"));
  config.addShortcode("promised", (text) => pause().then(() => "<" + text + ">"));
  config.addShortcode("here", async function () { await pause(); return this.page.url; });
  config.addShortcode("next", () => ++calls);
  config.addShortcode("nextLater", async () => ++calls);
  config.addPairedShortcode("box", async (body) => (await pause(), "[" + body + "]"));
  config.addFilter("loud", async (text) => (await pause(), String(text).toUpperCase()));
  config.addNunjucksTag("eager", () => ({
    tags: ["eager"],
    parse(parser, nodes) {
      parser.advanceAfterBlockEnd(parser.nextToken().value);
      const body = parser.parseUntilBlocks("endeager");
      parser.advanceAfterBlockEnd();
      return new nodes.CallExtension(this, "run", null, [body]);
    },
    run: (_, body) => body(),
  }));
`);
const INCLUDES = {
  "_includes/row.njk": "{% slow item %},",
  "_includes/macros.njk": "{% macro where() %}{% here %}{% endmacro %}",
};

for (
  const [where, text, expected] of [
    ["a macro", "{% macro m(a) %}({% slow a %}){% endmacro %}{{ m(1) }}{{ m(2) }}", "(<1>)(<2>)"],
    ["an imported macro", '{% from "macros.njk" import where %}{{ where() }}', "/page/"],
    [
      "a macro that calls itself",
      "{% macro m(n) %}{% slow n %}{{ m(n - 1) if n }}{{ n }}{% endmacro %}{{ m(2) }}",
      "<2><1><0>012",
    ],
    [
      "a call block",
      "{% macro m() %}{% box %}{{ caller() }}{% endbox %}{% endmacro %}" +
      "{% call m() %}{% slow 1 %}{% endcall %}",
      "[<1>]",
    ],
    ["a set block", "{% set a %}{% slow 'x' %}{% endset %}{{ a | loud | safe }}", "<X>"],
    ["a filter block", "{% filter length %}{% slow 'x' %}{% endfilter %}", "3"],
    [
      "a looped include",
      '{% for item in [1, 2] %}{% include "row.njk" %}{% endfor %}.',
      "<1>,<2>,.",
    ],
    [
      "a conditional include",
      '{% set item = 1 %}{% if item %}{% include "row.njk" %}{% endif %}.',
      "<1>,.",
    ],
    ["a switch", "{% switch 1 %}{% case 1 %}{% slow 1 %}{% endswitch %}.", "<1>."],
    ["a macro's default", "{% macro m(a='x' | loud) %}{{ a }}{% endmacro %}{{ m() }}", "X"],
    ["a function that is not declared async", "{% promised 1 %}", "<1>"],
  ]
) {
  Deno.test(`Nunjucks waits for an async helper in ${where}`, async () => {
    assert.equal(await render({ ...HELPERS, ...INCLUDES, "page.njk": text }), expected);
  });
}

Deno.test("Nunjucks calls each shortcode once, in order, whether or not it waits", async () => {
  const text = "{% macro m() %}{% next %}{% nextLater %}{% next %}{% endmacro %}{{ m() }}{{ m() }}";
  assert.equal(await render({ ...HELPERS, "page.njk": text }), "123456");
});

Deno.test("a loop over thousands of async calls doesn't exhaust the stack", async () => {
  const text = "{% for i in range(20000) %}{% nextLater %} {% endfor %}";
  assert.ok((await render({ ...HELPERS, "page.njk": text })).endsWith(" 19999 20000 "));
});

Deno.test("a synchronous custom tag around an async shortcode fails, and drops nothing", async () => {
  const fault = await faultOf({ ...HELPERS, "page.njk": "{% eager %}{% slow 1 %}{% endeager %}" });
  assert.match(fault.message, /"eager" can't wait/);
});

for (
  const [extension, text] of Object.entries({
    pug: "each n in [1, 2]\n  != box(slow(loud('a' + n)))\n!= filters.loud('b') + here()",
    hbs: "{{#each list}}{{#box}}{{{slow (loud this)}}}{{/box}}{{/each}}{{loud 'b'}}{{here}}",
    ejs:
      "<% for (const n of list) { %><%- box(slow(loud(n))) %><% } %><%= filters.loud('b') + here() %>",
    "11ty.ts": `export default async function (this: any): Promise<string> {
      const row = async (n: string) => this.box(await this.slow(await this.loud(n)));
      return await row("a1") + await row("a2") + await this.loud("b") + await this.here();
    }`,
  })
) {
  Deno.test(`${extension} has the filters and shortcodes, async and nested ones too`, async () => {
    const files = { ...HELPERS, "_data/list.json": '["a1", "a2"]', [`page.${extension}`]: text };
    assert.equal(await render(files), "[<A1>][<A2>]B/page/");
  });
}

Deno.test("pages that render at once each keep their own `this.page`", async () => {
  const { get } = await openSite({
    ...HELPERS,
    "page.11ty.js": `export default class {
      data = { list: [0, 1, 2], pagination: { data: "list", size: 1 } };
      async render() { await this.slow(); return this.page.url + await this.here(); }
    }`,
  });
  const urls = ["/page/", "/page/1/", "/page/2/"];
  assert.deepEqual(await Promise.all(urls.map((url) => get(url))), urls.map((url) => url + url));
});
