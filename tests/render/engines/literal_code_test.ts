import assert from "node:assert/strict";
import { exported, exportErrors, openSite } from "../../support/sites.ts";
import { config, render } from "./sites.ts";

const LITERAL = config(`
  config.setMarkdownFeatures({ literalCode: true, highlight: false, maths: true });
  config.addPairedShortcode("box", (text) => "<div>\\n\\n" + text + "\\n</div>");`);
const CODE = "${{ secrets.TOKEN }} {% set a = 2 %} {% raw %} {{{ b }}} {# c #} <%= d %> {{";
const codeIn = (html) =>
  Array.from(html.matchAll(/<code.*?>(.*?)\n?<\/code>/gs), (it) => it[1])
    .map((it) => it.replaceAll("&lt;", "<").replaceAll("&gt;", ">"));

for (
  const [engine, tag] of Object.entries({
    liquid: "{{ a }}",
    njk: "{{ a }}",
    hbs: "{{a}}",
    ejs: "<%= a %>",
  })
) {
  Deno.test(`${engine} is kept out of code wherever Markdown finds some`, async () => {
    const html = await render({
      ...LITERAL,
      "page.md": [
        `---\na: Printed\ntemplateEngineOverride: ${engine},md\n---`,
        `\`\`\`yaml\n${CODE}\n\`\`\``,
        `> - ~~~~\n>   ${CODE}\n>   ~~~~`,
        `## \`\`${CODE}\`\``,
        `| a |\n| - |\n| [\`${CODE}\`](/) |`,
        `A lone \\\` and ${tag} and \` more[^a]\n\n[^a]: \`${CODE}\``,
      ].join("\n\n"),
    });
    assert.deepEqual(codeIn(html), Array(5).fill(CODE));
    assert.match(html, /and Printed and/);
  });
}

Deno.test("code is literal inside a shortcode, a loop and a raw block, and left open", async () => {
  const html = await render({
    ...LITERAL,
    "page.md":
      "{% box %}\n```\n{{ a }}\n```\n{% endbox %}\n\n{% for n in (1..2) %}`{{ n }}` {% endfor %}" +
      "\n\n{% raw %}\n```\n{{ b }}\n```\n{% endraw %}\n```\n{{ c",
  });
  assert.deepEqual(codeIn(html), ["{{ a }}", "{{ n }}", "{{ n }}", "{{ b }}", "{{ c"]);
});

Deno.test("a formula is literal, and a price from a variable is printed", async () => {
  const html = await render({ ...LITERAL, "page.md": "$\\frac{{a}}{b}$ for ${{ 1 }}+${{ 2 }}" });
  assert.match(html, /<mfrac><mi>a<\/mi><mi>b<\/mi><\/mfrac>.* for \$1\+\$2/);
});

Deno.test("indented lines are code where the site says so", async () => {
  const site = config("config.setMarkdownFeatures({ literalCode: true, indentedCode: true })");
  assert.deepEqual(codeIn(await render({ ...site, "page.md": `A\n\n    ${CODE}\n` })), [CODE]);
});

Deno.test("an error below literal code keeps its line", async () => {
  const errors = await exportErrors({
    ...LITERAL,
    "a.md": "```\n{% x %}\n```\n`{{ y }}` {% nope %}",
  });
  assert.match(errors, /^a\.md:4:11: There is no tag or shortcode "nope"/);
});

Deno.test("without the setting, a variable in code that prints nothing gets a warning", async () => {
  const { files, warnings } = await exported({
    "a.md":
      "---\nv: 1\n---\n{% assign w = 2 %}{{ none }}\n```\n${{ secrets.TOKEN }} {{ v }} {{ w }}\n" +
      "{% raw %}{{ kept }}{% endraw %}\n```\nVue: `<p>{{ message }}</p>`",
  });
  assert.deepEqual(codeIn(files["a/index.html"]), ["$ 1 2\n{{ kept }}", "<p></p>"]);
  assert.equal(warnings.length, 2);
  assert.match(warnings[0], /^a\.md:6: \{\{ secrets.TOKEN \}\} stands in code.*literalCode: true/s);
  assert.match(warnings[1], /^a\.md:9: \{\{ message \}\}/);
});

Deno.test("without the setting, an error in code names it, and no other error does", async () => {
  const errors = await exportErrors({
    "jsx.md": '```jsx\n<div style={{ color: "red" }} />\n```',
    "twig.md": "```twig\n{% set a = 2 %}\n```",
    "prose.md": "`{{ 1 }}`\n\n{% nope %}",
  });
  assert.match(errors, /jsx\.md:2.*\n.*literalCode/);
  assert.match(errors, /twig\.md:2.*\n.*literalCode/);
  assert.match(errors, /prose\.md:3.*\n(?!.*literalCode)/);
});

Deno.test("a site that turns it off, and an Eleventy site, hear nothing", async () => {
  const off = config("config.setMarkdownFeatures({ literalCode: false })");
  for (const site of [off, { "eleventy.config.mjs": "export default () => {}" }]) {
    const { files, warnings } = await exported({ ...site, "a.md": "`a{{ b }}`" });
    assert.deepEqual([codeIn(files["a/index.html"]), warnings], [["a"], []]);
  }
});

for (const literalCode of ["true", '"warn"']) {
  Deno.test(`a visitor's text stays text beside code, where literalCode is ${literalCode}`, async () => {
    const { get } = await openSite({
      ...config(`config.setMarkdownFeatures({ literalCode: ${literalCode} })`),
      "a.md": "---\ndynamic: true\n---\n## A {#a}\n`{{ b }} <% c %>`\n\nSaid {{ request.query.q }}",
    });
    const masks = Array.from({ length: 48 }, (_, n) => String.fromCharCode(0xFDD0 + n))
      .concat("\uFFF9", "\uFFFA", "\uFFFB", "\uFFFE", "\uFFFF", ..."<>&\"'");
    const html = await get(
      `/a/?q=${encodeURIComponent(masks.map((it) => `${it}img x>`).join(""))}`,
    );
    assert.match(html, /Said [^<]*<\/p>\n$/);
  });
}

for (const engine of ["liquid", "njk"]) {
  Deno.test(`code is literal in Markdown that ${engine} includes`, async () => {
    const html = await render({
      ...LITERAL,
      "_includes/part.md": `{{ a }}\n\n\`\`\`\n${CODE}\n\`\`\``,
      "page.md":
        `---\na: Printed\ntemplateEngineOverride: ${engine},md\n---\n{% include "part.md" %}`,
    });
    assert.deepEqual(codeIn(html), [CODE]);
    assert.match(html, /^<p>Printed/);
  });
}
