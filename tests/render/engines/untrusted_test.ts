import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { parseFragment } from "parse5";
import { config, page } from "../../support/pages.ts";
import { seeded } from "../../support/random.ts";
import { CHECKOUT, openSite, writeSite } from "../../support/sites.ts";

const live = (body, data) => page({ dynamic: true, ...data }, body);
const ask = (name, q) => `/${name}/?q=${encodeURIComponent(q)}`;
const Q = "request.query.q";
const MOD = import.meta.resolve("../../../mod.ts");

const HELPERS = config(`
  config.setMarkdownFeatures({ linkify: true, maths: true, literalCode: true });
  config.addShortcode("echoed", (text) => text);
  config.addShortcode("named", ({ text }) => text);
  config.addPairedShortcode("wrapped", (text) => text);
  config.addFilter("same", (text) => text.split("").join(""));
  config.addAsyncFilter("later", async (text) => \`-\${text}\`.slice(1));
  config.amendServer((app, { renderPage }) => {
    app.get("/handed/", async (c) => c.html(await renderPage("/plain/", { text: c.req.query("q") })));
  });`);

/** By file, a template whose whole output is one paragraph with the visitor's text. */
const PRINTS = {
  "liquid.liquid": live(`<p>{{ ${Q} }}</p>`),
  "html.html": live(`<p>{{ ${Q} }}</p>`),
  "escape.liquid": live(`<p>{{ ${Q} | escape | escape }}</p>`),
  "filters.liquid": live(`<p>{{ ${Q} | same | later | append: "" | split: "" | join: "" }}</p>`),
  "decoded.liquid": live(`<p>{{ ${Q} | base64_encode | strip | base64_decode }}</p>`),
  "assign.liquid": live(`{% assign a = "" | append: ${Q} %}{% assign b = a %}<p>{% echo b %}</p>`),
  "capture.liquid": live(`{% capture a %}{{ ${Q} }}{% endcapture %}<p>{{ a | escape }}</p>`),
  "joined.liquid": live(`{{ "<p>" | append: ${Q} | append: "</p>" }}`),
  "loop.liquid": live("{% for it in request.query %}<p>{% cycle it[1] %}</p>{% endfor %}"),
  "partial.liquid": live(`{% render "part", text: ${Q} %}`),
  "shortcode.liquid": live(`<p>{% echoed ${Q} %}</p>`),
  "rendered.liquid": live(`{{ ${Q} | renderContent: "liquid,md" }}`),
  "rendered-escaped.liquid": live(`{{ ${Q} | escape | renderContent: "md" }}`),
  "md.md": live(`{{ ${Q} }}`),
  "md-escape.md": live(`{{ ${Q} | escape }}`),
  "md-code.md": live(`{{ ${Q} }}\n\n# Cut {#here}\n\n\`{{ a }} <% b %>\``),
  "md-paired.md": live(`{% wrapped %}{{ ${Q} }}{% endwrapped %}`),
  "njk.njk": live(`<p>{{ ${Q} }}</p>`),
  "njk-set.njk": live(`{% set a %}{{ ${Q} | escape }}{% endset %}<p>{{ a }}</p>`),
  "njk-macro.njk": live(`{% macro m(a) %}<p>{{ a }}</p>{% endmacro %}{{ m(${Q}) }}`),
  "njk-shortcode.njk": live(`<p>{% named text=${Q} %}</p>`),
  "njk-md.md": live(`{{ ("x" ~ ${Q}).slice(1) | later }}`, { templateEngineOverride: "njk,md" }),
  "hbs.hbs": live(`<p>{{ ${Q} }}</p>`),
  "hbs-md.md": live(`{{ ${Q} }}`, { templateEngineOverride: "hbs,md" }),
  "ejs.ejs": live(`<p><%= ${Q} %></p>`),
  "ejs-md.md": live(`<%= ${Q} %>`, { templateEngineOverride: "ejs,md" }),
  "pug.pug": live(`p= ${Q}`),
  "pug-rendered.pug": live(`!= renderContent(${Q}, "njk,md")`),
  "js.11ty.js": `export const data = { dynamic: true };
    export default ({ request }) => \`<p>\${${Q}}</p>\`;`,
  "tsx.11ty.tsx": `export const data = { dynamic: true };
    export default ({ request }) => <p>{${Q}}</p>;`,
  "mdx.mdx": live(`<p>{props.${Q}}</p>`),
  "computed.liquid": live("<p>{{ text }}</p>", { eleventyComputed: { text: `{{ ${Q} }}` } }),
  "computed-njk.njk": live("<p>{{ text }}</p>", { eleventyComputed: { text: `{{ ${Q} }}` } }),
  "computed-pug.pug": live("p= text", { eleventyComputed: { text: `#{${Q}}` } }),
  "layout.md": live("", { layout: "says.liquid" }),
  "loaded.md": "{{ items[0].text }}",
  "instance.md": "{{ item.text }}",
  "computed-function.md": "{{ text }}",
};

const OTHERS = {
  ...HELPERS,
  "_includes/part.liquid": "<p>{{ text }}</p>",
  "_layouts/says.liquid": `<p>{{ ${Q} }}</p>`,
  "plain.md": "{{ text }}",
  "loaded.11tydata.js": `export default {
    dynamic: { load: ({ request }) => ({ items: [{ text: ("-" + ${Q} + "\\u200b").slice(1) }] }) } };`,
  "instance.11tydata.js": `class Item { constructor(q) { this.text = () => q + "\\u200b"; } }
    export default { dynamic: { load: ({ request }) => ({ item: new Item(${Q}) }) } };`,
  "computed-function.11tydata.js": `export default { dynamic: true,
    eleventyComputed: { first: ({ request }) => ${Q} + "\\u200b", text: (it) => it.first + "\\u200b" } };`,
};

const PIECES = [
  ..."<>&\"'`\\*_#[]()!{}%$|~-+=:/.@ \n\t",
  ...["\n\n", "<script>alert(1)</script>", "</p>", "<!--", "&amp;", "&#60;", "%3C", '" onload="x'],
  ...["[a](/b)", "![a](/b.png)", "<https://a.example>", "https://a.example/", "www.example.com"],
  ...["a@example.com", "[^1]", "[a]: /b", "```", "# ", "1. ", "> ", "---", "**a**", "$x$", "{#a}"],
  ...[
    "{{ 7 | times: 7 }}",
    "{{ 7 * 7 }}",
    "{% raw %}",
    "<%= 49 %>",
    "#{49}",
    "${49}",
    "$&",
    "é日😀",
  ],
  "%EF%B7%91",
];

/** The text of markup that must be one paragraph, with no attribute and no element in it. */
function paragraphText(html, message) {
  const nodes = parseFragment(html).childNodes.filter((it) => it.value?.trim() !== "");
  assert.deepEqual(nodes.map((it) => [it.nodeName, it.attrs]), [["p", []]], message);
  assert.deepEqual(nodes[0].childNodes.map((it) => it.nodeName), ["#text"], message);
  return nodes[0].childNodes[0].value.replaceAll("\u200b", "");
}

Deno.test("whatever a visitor sends is that same text in the page, in every language", async (t) => {
  const root = writeSite({ ...PRINTS, ...OTHERS });
  symlinkSync(join(CHECKOUT, "tests/node_modules"), join(root, "node_modules"));
  const { get, warnings } = await openSite(root);
  const random = seeded(15);
  const mixed = Array.from(
    { length: 60 },
    () => random.list(6, () => random.pick(PIECES)).join(""),
  );
  const texts = [...PIECES, ...mixed].filter((it) => it.trim());
  for (const name of [...Object.keys(PRINTS).map((it) => it.split(".")[0]), "handed"]) {
    await t.step(name, async () => {
      for (const text of texts) {
        const html = (await get(ask(name, text))).replace(/<h1 id="here">[^]*/, "");
        assert.equal(paragraphText(html, `${JSON.stringify(text)} gave ${html}`), text);
      }
    });
  }
  assert.deepEqual(warnings, []);
});

Deno.test("the marks that a render uses inside are no way in, whatever `literalCode` is", async () => {
  const marks = Array.from({ length: 32 }, (_, index) => 0xFDD0 + index).concat(
    0xF8FE,
    0xFFF9,
    0xFFFA,
    0xFFFB,
  );
  for (let plane = 0; plane <= 16; plane++) {
    marks.push(plane * 0x10000 + 0xFFFE, plane * 0x10000 + 0xFFFF);
  }
  const body = `{{ ${Q} }}\n\n# Cut {#here}\n\n\`{{ a }} <% b %>\``;
  for (const literalCode of [true, "warn", false]) {
    const { get } = await openSite({
      ...config(`config.setMarkdownFeatures({ literalCode: ${JSON.stringify(literalCode)} });`),
      "a.md": live(body),
      "b.md": live(body, { templateEngineOverride: "hbs,md" }),
    });
    for (const mark of marks.map((it) => String.fromCodePoint(it))) {
      for (const name of "ab") {
        const html = await get(ask(name, `${mark}img src ${mark}a${mark}`));
        assert.match(paragraphText(html.replace(/<h1[^]*/, ""), html), /img src/);
        assert.doesNotMatch(html, /<img/);
        if (!/[\uFDD0-\uFDEF]/.test(mark)) assert.match(html, /^<p>\uFFFDimg src \uFFFDa\uFFFD</);
      }
    }
  }
});

Deno.test("an author opts out by name, and only in that place", async () => {
  const { get } = await openSite({
    "a.liquid": live(`{{ ${Q} | raw }} {% assign a = ${Q} | raw %}{{ a | strip }} {{ ${Q} }}`),
    "b.njk": live(`{{ ${Q} | safe }} {{ ${Q} | raw }} {{ ${Q} }}`),
    "c.pug": live(`| !{${Q}} !{renderContent(raw(${Q}), "html")} #{${Q}}`),
    "d.11ty.js": `import { raw } from "${MOD}"; export const data = { dynamic: true };
      export default function ({ request }) { return \`\${raw(${Q})} \${this.raw(${Q})} \${${Q}}\`; }`,
    "e.liquid": live(`{{ ${Q} | raw | renderContent: "md" }}`),
  });
  for (const name of "abcd") assert.equal(await get(ask(name, "<b>")), "<b> <b> &lt;b&gt;", name);
  assert.equal(await get(ask("e", "*a*")), "<p><em>a</em></p>\n");
});

Deno.test("the site's own values, and `content`, print as on any page", async () => {
  const { get } = await openSite({
    ...config(`config.addFilter("icon", (name) => \`<i>\${name}</i>\`);`),
    "_data/site.json": JSON.stringify({
      note: "<b>NAME</b>",
      items: [{ id: "a&b", html: "<hr>" }],
    }),
    "_layouts/plain.liquid": `{{ content | replace: "a&b", "" }}|{{ content | raw }}`,
    "post.md": page({ tags: "post", title: "a&b" }, "*post* {{ site.note }}"),
    "a.liquid": live(
      `{{ site.note }}{{ site.note | replace: "NAME", ${Q} }}{{ ${Q} | default: site.note }}` +
        `{% assign it = site.items | where: "id", ${Q} | first %}{{ it.html }}{{ "q" | icon }}` +
        `{% assign it = collections.post | find: "data.title", ${Q} %}{{ it.content }}`,
    ),
    "b.liquid": live(`<i>{{ ${Q} }}</i>`, { layout: "plain.liquid" }),
    "c.liquid": live(`{{ ${Q} }}`, { layout: "plain.liquid" }),
  });
  assert.equal(
    await get(ask("a", "a&b")),
    "<b>NAME</b><b>a&amp;b</b>a&amp;b<hr><i>q</i><p><em>post</em> <b>NAME</b></p>\n",
  );
  assert.equal(await get(ask("a", "")), "<b>NAME</b><b></b><b>NAME</b><i>q</i>");
  assert.equal(await get(ask("b", "a&b")), "<i>a&amp;b</i>|<i>a&amp;b</i>");
  assert.equal(await get(ask("c", "<b>")), "&lt;b&gt;|&lt;b&gt;");
});

Deno.test("a template compares, measures and encodes the real text", async () => {
  const { get } = await openSite({
    "a.md": live(
      `{% if ${Q} == "it's <a>" %}same{% endif %} {{ ${Q} | size }} {{ ${Q} | slugify }} ` +
        `[more](/a/?q={{ ${Q} | url_encode }}) \`{{ ${Q} | upcase }}\``,
    ),
    "b.liquid": live(`{{ ${Q} | escape | newline_to_br }}`),
    "c.njk": live(`{{ ${Q} | escape | nl2br }}`),
    "d.liquid": live(`{{ ${Q} | json }}`, { permalink: "/d.json" }),
    "e.liquid": live(`<a>{{ ${Q} }}</a>`, { permalink: "/e.xml" }),
  });
  const html = await get(ask("a", "it's <a>"));
  assert.match(html, /^<p>same 8 its-a <a href="\/a\/\?q=it(&#39;|'|%27)s\+%3Ca%3E">more<\/a> /);
  assert.match(html, /<code>IT&#39;S &lt;A&gt;<\/code>/);
  for (const name of "bc") assert.equal(await get(ask(name, "<\n>")), "&lt;<br />\n&gt;");
  assert.equal(JSON.parse(await get("/d.json?q=%22%3C")), '"<');
  assert.equal(await get("/e.xml?q=%3C"), "<a>&lt;</a>");
});

Deno.test("in a Markdown link that the site wrote, a visitor's URL is checked as any other", async () => {
  const { get } = await openSite({ "a.md": live(`[site]({{ ${Q} }})`) });
  assert.match(
    await get(ask("a", "https://example.com/?a&b")),
    /href="https:\/\/example.com\/\?a&amp;b"/,
  );
  assert.doesNotMatch(await get(ask("a", "javascript:alert(1)")), /<a/);
});

Deno.test("a Liquid that escapes everything, or a Nunjucks that escapes nothing, escapes it once", async () => {
  const { get } = await openSite({
    ...config(`config.setLiquidOptions({ outputEscape: "escape" });
      config.setNunjucksEnvironmentOptions({ autoescape: false });`),
    "a.md": live(`{{ ${Q} }} {{ "<i>" | raw }}`),
    "b.njk": live(`<p>{{ "" + ${Q} }} {{ "<i>" }}</p>\n`),
  });
  for (const name of "ab") assert.equal(await get(ask(name, "<*a*")), "<p>&lt;*a* <i></p>\n");
});

Deno.test("a filter that makes markup of other characters is escaped too", async () => {
  const { get } = await openSite({
    ...config(`config.addFilter("plain", (text) => text.normalize("NFKC"));`),
    "a.liquid": live(`{{ ${Q} | plain }}`),
  });
  assert.equal(await get(ask("a", "＜b＞")), "&lt;b&gt;");
});

Deno.test("a visitor's text in a bundle is escaped too", async () => {
  const { get } = await openSite({
    ...config(`config.addBundle("css");`),
    "a.liquid": live(
      `{% css %}a{color:{{ ${Q} }}}{% endcss %}<style>{% getBundle "css" %}</style>`,
    ),
  });
  assert.equal(await get(ask("a", "#fff</style>")), "<style>a{color:#fff&lt;/style&gt;}</style>");
});

Deno.test("a visitor's Markdown image publishes nothing", async () => {
  const { site, get } = await openSite({
    "private/plan.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>',
    "a.md": live(`{{ ${Q} | escape }}`),
    "b.md": live(`{% echoed ${Q} %}`),
    ...HELPERS,
  });
  for (const name of "ab") {
    assert.doesNotMatch(await get(ask(name, "![x](/private/plan.svg) www.example.com")), /<img|<a/);
  }
  assert.deepEqual([...site.registry.generated.keys()], []);
});

Deno.test("an include that a visitor names reads no dot file, code, data or guarded page", async (t) => {
  const root = writeSite({
    ...config(`/* SECRET */ config.addPassthroughCopy("private/report.txt");
      config.amendServer((app) => { app.use("/private/*", (c) => c.text("no", 403)); });`),
    ".env": "SECRET",
    ".hidden/a.html": "SECRET",
    "key.pem": "SECRET",
    "_data/users.json": '"SECRET"',
    "_data/notes.txt": "SECRET",
    "_site/private/index.html": "SECRET",
    "_includes/query.js": "SECRET",
    "_includes/inline.js": "script",
    "_includes/cards/big-card.html": "card",
    "open.11tydata.json": '{ "key": "SECRET" }',
    "open.md": "open",
    "draft.md": page({ draft: true }, "SECRET"),
    "live.md": live("SECRET"),
    "private/post.md": "SECRET",
    "private/report.txt": "SECRET",
    "moved.md": page({ permalink: "/private/moved/" }, "SECRET"),
    "liquid.liquid": live(`{% include ${Q} %}`),
    "liquid-joined.liquid": live(`{% render "{{ ${Q} }}" %}`),
    "layout.liquid": live(`{% layout ${Q} %}`),
    "njk.njk": live(`{% include ${Q} %}`),
    "extends.njk": live(`{% extends ${Q} %}`),
    "ejs.ejs": live(`<%- include("./" + ${Q}) %>`),
    "file.pug": live(`!= renderFile(${Q}, {}, "html")`),
    "own.liquid": live('{% include "inline.js" %}'),
  });
  symlinkSync(join(root, ".env"), join(root, "link.html"));
  const { app, get } = await openSite(root);
  const names = [
    ...[".env", ".hidden/a.html", "link.html", "key.pem", "slinkit.config.mjs", "_data/users.json"],
    ...["_data/notes.txt", "_site/private/index.html", "query.js", "_includes/query.js"],
    ...["open.11tydata.json", "draft.md", "live.md", "private/post.md", "private/report.txt"],
    ...["moved.md", "_includes/../.env", join(root, ".env")],
  ];
  for (const name of ["liquid", "liquid-joined", "layout", "njk", "extends", "ejs", "file"]) {
    await t.step(name, async () => {
      for (const file of names) {
        const response = await app.request(ask(name, file));
        assert.doesNotMatch(await response.text(), /SECRET/, file);
        assert.equal(response.status, 500, file);
      }
      assert.equal(await get(ask(name, "open.md")), "open");
      assert.equal(await get(ask(name, "_includes/cards/big-card.html")), "card");
    });
  }
  assert.equal(await get("/own/"), "script");
  assert.match(
    await (await app.request(ask("njk", ".env"))).text(),
    /^njk.njk:4:\d+: .*\.env, which is a dot file/,
  );
});
