import assert from "node:assert/strict";
import { openSite } from "../../support/sites.ts";
import { config, render } from "./sites.ts";

const ALL = "## Title\n\nA^[note]\n\n```js\nlet a\n```";
const fence = (language, code) => "```" + `${language}\n${code}\n` + "```";

Deno.test("footnotes are named or inline, and numbered in order", async () => {
  const html = await render({ "page.md": "A^[Inline *one*.] B[^why]\n\n[^why]: Named." });
  assert.match(html, /A<sup class="footnote-ref"><a href="#fn1" id="fnref1">\[1\].* B.*#fn2/);
  assert.match(html, /<li id="fn1".*Inline <em>one<\/em>.*<li id="fn2".*Named\./s);
});

Deno.test("a raw block shows template syntax in fenced code", async () => {
  const html = await render({ "page.md": fence("", "{% raw %}<a>{{ category }}</a>{% endraw %}") });
  assert.equal(html, "<pre><code>&lt;a&gt;{{ category }}&lt;/a&gt;\n</code></pre>\n");
});

Deno.test("a page that is rendered again has its footnotes once", async () => {
  const { get } = await openSite({
    ...config('config.amendLibrary("md", () => {})'),
    "page.md": "---\ndynamic: true\nfootnotes: true\n---\nA^[note]",
  });
  const first = await get("/page/");
  assert.equal(first.match(/class="footnote-item"/g).length, 1);
  assert.equal(await get("/page/"), first);
});

Deno.test("headings below the first level get ids that are unique, in any script", async () => {
  const html = await render({
    "page.md": '# Top\n## Set *up* `a.b`\n## Set up ab\n### Set up ab 1\n## Привет, "мир"\n## ?!',
  });
  assert.deepEqual(Array.from(html.matchAll(/<h\d(?: id="(.*?)")?>/g), (it) => it[1]), [
    undefined,
    "set-up-ab",
    "set-up-ab-1",
    "set-up-ab-1-1",
    "привет-мир",
    "section",
  ]);
});

Deno.test("a heading can link to itself, unless it holds a link", async () => {
  const html = await render({
    ...config('config.setMarkdownFeatures({ anchors: "link" })'),
    "page.md": "## A b\n## [C](/c/)",
  });
  assert.equal(
    html,
    '<h2 id="a-b"><a class="heading-anchor" href="#a-b">A b</a></h2>\n' +
      '<h2 id="c"><a href="/c/">C</a></h2>\n',
  );
});

Deno.test("fenced code gets Prism's class names, by a language's name or alias", async () => {
  const html = await render({
    "page.md": `${fence("TS", "let a: string")}\n${fence("py", "pass")}`,
  });
  assert.match(
    html,
    /^<pre class="language-ts"><code class="language-ts"><span class="token keyword">let/,
  );
  assert.match(html, /<span class="token builtin">string<\/span>/);
  assert.match(html, /language-py"><span class="token keyword">pass/);
});

Deno.test("code in an unknown language, or in none, is escaped and plain", async () => {
  const html = await render({ "page.md": `${fence('"><b>', "<i>")}\n${fence("", "<i>")}` });
  assert.equal(
    html,
    '<pre><code class="language-&quot;&gt;&lt;b&gt;">&lt;i&gt;\n</code></pre>\n' +
      "<pre><code>&lt;i&gt;\n</code></pre>\n",
  );
});

Deno.test("highlighting doesn't depend on which pages were rendered before", async () => {
  const files = {
    "page.md": `${fence("js", "/** @param {string} a */")}\n~~~md\n${fence("python", "pass")}\n~~~`,
    "other.md": `${fence("jsdoc", "@param")}\n${fence("python", "pass")}`,
  };
  const { get } = await openSite(files);
  await get("/other/");
  assert.equal(await get("/page/"), await render(files));
});

const PLAIN =
  '<h2>Title</h2>\n<p>A^[note]</p>\n<pre><code class="language-js">let a\n</code></pre>\n';

Deno.test("a site can turn each feature off", async () => {
  const off = config(
    "config.setMarkdownFeatures({ footnotes: false, anchors: false, highlight: false })",
  );
  assert.equal(await render({ ...off, "page.md": ALL }), PLAIN);
});

Deno.test("an Eleventy site has none of them", async () => {
  assert.equal(
    await render({ "eleventy.config.mjs": "export default () => {}", "page.md": ALL }),
    PLAIN,
  );
});

const imported = (name) => `(await import(${JSON.stringify(import.meta.resolve(name))})).default`;
const configWith = (body) => ({
  "slinkit.config.js": `export default async (config) => { ${body} }`,
});

Deno.test("a site's own markdown-it is left as it is", async () => {
  const own = configWith(`config.setLibrary("md", ${imported("markdown-it")}())`);
  assert.equal(await render({ ...own, "page.md": ALL }), PLAIN);
});

Deno.test("a site's own footnote plugin and highlighter replace the preset's", async () => {
  const html = await render({
    ...configWith(`
      const footnotes = ${imported("markdown-it-footnote")};
      config.amendLibrary("md", (library) => library.use(footnotes));
      config.addMarkdownHighlighter((code) => "<pre>own " + code + "</pre>");
    `),
    "page.md": ALL,
  });
  assert.equal(html.match(/class="footnote-item"/g).length, 1);
  assert.match(html, /<pre>own let a/);
});

Deno.test("a site can restyle the preset's footnotes", async () => {
  const html = await render({
    ...config(`config.amendLibrary("md", ({ renderer }) => {
      renderer.rules.footnote_caption = () => "*";
    });`),
    "page.md": ALL,
  });
  assert.match(html, /id="fnref1">\*<\/a>/);
});

Deno.test("Markdown is loaded again after an amendment that failed once", async () => {
  const { app, get } = await openSite({
    ...config(`let tries = 0;
      config.amendLibrary("md", () => { if (++tries === 1) throw new Error("Not yet"); });`),
    "page.md": "Hi",
  });
  assert.equal((await app.request("/page/")).status, 500);
  assert.equal(await get("/page/"), "<p>Hi</p>\n");
});
