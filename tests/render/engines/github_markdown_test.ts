import assert from "node:assert/strict";
import { exported } from "../../support/sites.ts";
import { config, render } from "./sites.ts";

const ON = config("config.setMarkdownFeatures({ maths: true, linkify: true, gfm: true })");
const page = async (text, site = ON) => (await render({ ...site, "page.md": text })).trim();
const linksIn = (html) => Array.from(html.matchAll(/href="(.*?)"/g), (it) => it[1]);

Deno.test("a task has a checkbox that is named by its words", async () => {
  const html = await page(
    "- [ ] Buy *milk*\n- [X] Done\n- \\[ ] Escaped\n- [ ]\n- [x](/x/) Link",
    {},
  );
  assert.deepEqual(html.split("\n").slice(1, -1), [
    '<li><input disabled="" type="checkbox" aria-label="Buy milk"> Buy <em>milk</em></li>',
    '<li><input checked="" disabled="" type="checkbox" aria-label="Done"> Done</li>',
    "<li>[ ] Escaped</li>",
    "<li>[ ]</li>",
    '<li><a href="/x/">x</a> Link</li>',
  ]);
});

Deno.test("an alert has GitHub's markup, and may hold a quotation", async () => {
  assert.equal(
    await page("> [!NOTE]\n> Take *care*\n> > Quoted\n>\n> After", {}),
    '<div class="markdown-alert markdown-alert-note">\n<p class="markdown-alert-title">Note</p>\n' +
      "<p>Take <em>care</em></p>\n<blockquote>\n<p>Quoted</p>\n</blockquote>\n<p>After</p>\n</div>",
  );
});

Deno.test("an alert's title is its own, the site's, or its kind", async () => {
  const site = config('config.setMarkdownFeatures({ alerts: { tip: "Tipp" } })');
  const html = await page(
    "> [!tip]\n> - a\n\n> [!WARNING] Mind `this`\n> b\n\n> [!CAUTION]  \n> c\n\n> [!OTHER]\n> d",
    site,
  );
  assert.deepEqual(Array.from(html.matchAll(/title">(.*?)<\/p>/g), (it) => it[1]), [
    "Tipp",
    "Mind <code>this</code>",
    "Caution",
  ]);
  assert.match(html, /<blockquote>\n<p>\[!OTHER\]/);
});

for (const engine of ["liquid", "njk"]) {
  Deno.test(`a heading takes the id that it is given, after ${engine}`, async () => {
    const html = await page(
      `---\ntemplateEngineOverride: ${engine},md\n---\n# Top {#_top_}\n## Setup\n` +
        "## {{ 'Set up' }} {#setup .wide}\nOld {: #old }\n---",
      {},
    );
    assert.deepEqual(html.split("\n"), [
      '<h1 id="_top_">Top</h1>',
      '<h2 id="setup-1">Setup</h2>',
      '<h2 id="setup" class="wide">Set up</h2>',
      '<h2 id="old">Old</h2>',
    ]);
  });
}

Deno.test("a heading about such braces keeps them", async () => {
  const html = await page("## {#each}\n## Use `{#a}`\n## Not \\{#b}", {});
  assert.equal(html.replace(/<.*?>/g, ""), "{#each}\nUse {#a}\nNot {#b}");
});

Deno.test("bare URLs are linked without the sentence's punctuation", async () => {
  const html = await page(
    "See https://a.example/x_y_z. (www.b.example/p_(q)), *http://localhost:80/a*, me@c.example.\n" +
      "And [https://d.example](/d/) [https://e.example] 见https://f.example/。好",
  );
  assert.deepEqual(linksIn(html), [
    "https://a.example/x_y_z",
    "http://www.b.example/p_(q)",
    "http://localhost:80/a",
    "mailto:me@c.example",
    "/d/",
    "https://e.example",
    "https://f.example/",
  ]);
});

Deno.test("file names, versions and code are not linked", async () => {
  const html = await page("README.md setup.py a.io react@18.2.0 `https://a.example` www. http://");
  assert.deepEqual(linksIn(html), []);
});

Deno.test("struck text and aligned cells are written as on GitHub", async () => {
  assert.equal(
    await page("~~a~~ ~b~ x ~~~c~~~ ~5 or ~6"),
    "<p><del>a</del> <del>b</del> x ~~~c~~~ ~5 or ~6</p>",
  );
  assert.match(await page("a | b\n:-: | -\n1 | 2"), /<th align="center">a<\/th>\n<th>b/);
});

Deno.test("maths is rendered as MathML, in each of its forms", async () => {
  const html = await page(
    "$x^*y^*$, $\\{a\\}$ and $`b_1`$ $2x$ $5$ $n$th $f(x)$ ${n - k}$ $-$\n$$\na\n- b\n$$\n> $$c$$\n\n```math\nd\n```",
  );
  assert.equal(html.match(/<math>/g).length, 9);
  assert.equal(html.match(/<math display="block"/g).length, 3);
  assert.doesNotMatch(html, /<em>|<li>|\$|<script/);
  assert.match(html, />\{<\/mo><mi>a<\/mi>/);
});

Deno.test("prices and shell variables are not maths", async () => {
  for (
    const text of [
      "It costs $5 and $10.",
      "From $5-$10, or $20,000/$30,000.",
      "US$5 or CA$7, 5$ or 6$.",
      "Pay $5 or 6$ now.",
      "Rated $$ or $$$.",
      "Set $HOME/$USER and $PATH:$DIR to ${a}/${b}.",
      "Join ${a}${b}, $x.$y or $i=$j.",
      "In $ or in €, not $.",
    ]
  ) assert.equal(await page(text), `<p>${text}</p>`);
  assert.equal(await page("$5 for `a$` \\$x\\$"), "<p>$5 for <code>a$</code> $x$</p>");
});

Deno.test("a formula that can't be read is shown as typed, with a warning", async () => {
  const { files, warnings } = await exported({ ...ON, "a.md": "---\n---\nA\n\n$\\nope{<}$" });
  assert.match(files["a/index.html"], /\$\\nope\{&lt;\}\$/);
  assert.match(warnings.join(), /^a\.md:5: This formula is shown as it was typed: .*\\nope/);
});

Deno.test("maths and bare URLs stay text until they are turned on", async () => {
  assert.equal(
    await page("$x$ https://a.example ~~b~~", {}),
    "<p>$x$ https://a.example <s>b</s></p>",
  );
});

Deno.test("without maths, a formula that Markdown spoils gets a warning", async () => {
  const site = { "a.md": "$x^*y^*$\n\n$\\{a\\}$\n\n$\\\\{b\\\\}$ $c^2$ $5 *or* $6" };
  const { warnings } = await exported(site);
  assert.deepEqual(warnings.map((it) => /^a\.md:(\d).*maths: true/s.exec(it)[1]), ["1", "3"]);
  const off = config("config.setMarkdownFeatures({ maths: false })");
  assert.deepEqual((await exported({ ...site, ...off })).warnings, []);
});

Deno.test("an image's description keeps its code spans, entities and escapes", async () => {
  const html = await page("![Output of `ls` at AT&amp;T \\*](https://a.example/a.png)", {});
  assert.match(html, /alt="Output of ls at AT&amp;T \*"/);
});

Deno.test("footnotes of several posts on one page lead to their own notes", async () => {
  const post = (name) => `---\ntags: p\n---\n${name}[^1] again[^1]\n\n[^1]: Note of ${name}`;
  const { files } = await exported({
    "a.md": post("A"),
    "b.md": post("B"),
    "c.md": post("C"),
    "index.liquid": "{% for it in collections.p %}{{ it.content }}{% endfor %}",
  });
  const list = files["index.html"];
  const ids = Array.from(list.matchAll(/id="(.*?)"/g), (it) => it[1]);
  assert.equal(new Set(ids).size, 9);
  assert.deepEqual(linksIn(list).filter((it) => !ids.includes(it.slice(1))), []);
  for (const [, name, id] of list.matchAll(/<p>(\w)<sup.*?href="#(.*?)"/g)) {
    assert.match(list, new RegExp(`id="${id}"[^>]*><p>Note of ${name}`));
  }
  assert.match(files["b/index.html"], /id="fn1"/);
});

Deno.test("an Eleventy site has none of this", async () => {
  const html = await page("- [ ] a\n\n> [!NOTE]\n\n## B {#c}\n![`d`](e.png) [f](page.md)", {
    "eleventy.config.mjs": "export default () => {}",
  });
  assert.match(html, /\[ \] a.*\[!NOTE\].*<h2>B \{#c\}.*alt="".*href="page.md"/s);
});
