import assert from "node:assert/strict";
import { readPartial } from "../../support/partials.ts";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LAYOUTS } from "../../server/layouts.ts";
import { exported, exportErrors } from "../../support/sites.ts";
import { sheets } from "./stylesheets.ts";

const S = "[data-page=a]";
const ASSETS = "/_slinkit/assets/";
const config = (body) => ({ "slinkit.config.js": `export default (config) => { ${body} }` });
const urlsIn = (css) => [...css.matchAll(/url\("?(.*?)"?\)/g)].map(([, url]) => url);

Deno.test("a CSS file is scoped to its page, with its imports and its nesting", async () => {
  const { css } = await sheets({
    "_layouts/index.css": "p { top: 0 }",
    "_includes/shared.css": "u { top: 0 }",
    "parts/b.css": '@import "./i.css" print; b { top: 1px }',
    "parts/i.css": "i { top: 2px }",
    "a.css": '@import "parts/b.css"; @import "shared" layer(x);\n.card { p { top: 3px } }',
  });
  assert.deepEqual(css, [
    "p{top:0}\n",
    `@media print{${S} i{top:2px}}${S} b{top:1px}@layer x{${S} u{top:0}}${S} .card p{top:3px}\n`,
  ]);
});

Deno.test("an import from another host or from the served site stays, at the top", async () => {
  const { css } = await sheets({
    "b.css": '@import "https://example.com/f.css"; b { top: 0 }',
    "a.css": '@import "/assets/c.css"; @import "b.css";',
  }, { url: "/docs/a/", pathPrefix: "docs" });
  const imports = '@import"/docs/assets/c.css";@import"https://example.com/f.css";';
  assert.deepEqual(css, [`${imports}${S} b{top:0}\n`]);
});

Deno.test("an import may come late, have conditions, and lead in a circle", async () => {
  const { css } = await sheets({
    "b.css": '@import "a.css"; @import "https://example.com/f.css"; b { top: 1px }',
    "a.css": "p { top: 0 } @import url(b.css) layer supports(gap: 0) print;",
  });
  assert.deepEqual(css, [
    '@import"https://example.com/f.css"layer supports(gap: 0) print;' +
    `${S} p{top:0}@supports (gap: 0){@media print{@layer{${S} b{top:1px}}}}\n`,
  ]);
});

Deno.test("an import follows the site's aliases and a package's exports", async () => {
  const { css } = await sheets({
    "deno.json": '{ "imports": { "@/": "./lib/" } }',
    "lib/b.css": "b { top: 1px }",
    "node_modules/kit/package.json": '{ "exports": { "style": "./k.css", "default": "./k.js" } }',
    "node_modules/kit/k.css": "i { top: 2px }",
    "a.css": '@import "@/b.css"; @import "kit";',
  });
  assert.deepEqual(css, [`${S} b{top:1px}${S} i{top:2px}\n`]);
});

Deno.test("a sheet may import the package that it is named for", async () => {
  const { css } = await sheets({
    "node_modules/a/package.json": '{ "main": "a.js", "style": "dist.css" }',
    "node_modules/a/dist.css": "i { top: 2px }",
    "a.css": '@import "a";',
  });
  assert.deepEqual(css, [`${S} i{top:2px}\n`]);
});

for (
  const [how, files] of Object.entries({
    "a copy": config('config.addPassthroughCopy("*.css")'),
    "a template format": config('config.addTemplateFormats("css")'),
    "an Eleventy config": {
      "eleventy.config.js": 'export default (config) => { config.addPassthroughCopy("a.css") }',
      "a.md": "---\nlayout: base.liquid\n---\n",
      "_includes/base.liquid": '<main data-page="{{ slinkit.page }}">{{ content }}</main>',
      "_includes/base.css": "b { top: 0 }",
    },
  })
) {
  Deno.test(`a CSS file that is published by ${how} is left as it is`, async () => {
    const { css, get, warnings } = await sheets({ "a.css": "p { top: 0 }", ...files });
    assert.deepEqual([css, warnings], [[], []]);
    assert.equal(await get("/a.css"), "p { top: 0 }");
  });
}

Deno.test("a fault in CSS is reported at its line, in an import too", async () => {
  const report = await exportErrors({
    ...LAYOUTS,
    "a.md": "",
    "a.css": '@import "_part.css";',
    "_part.css": "\n\np { top: 0",
    "b.md": "",
    "b.css": '\n@import "./none.css";',
    "c.md": "",
    "c.css": '\n\n\n@import "tailwindcss";',
  });
  assert.match(report, /^_part\.css:3:1: Unclosed block/m);
  assert.match(report, /^b\.css:2:1: The sheet to import, \.\/none\.css, does not exist/m);
  assert.match(report, /^c\.css:4:1: .*\n.*deno add npm:tailwindcss/m);
});

Deno.test("what a browser would pass over gets a warning at its line", async () => {
  const { warnings } = await sheets({
    "a.css": "p { background: url(no.png) }",
    "_layouts/index.scss": "\np {\n  @apply flex;\n}",
  });
  assert.deepEqual(warnings.map((it) => it.split("\n")[0]), [
    "_layouts/index.scss:3:3: @apply is Tailwind's, and a browser passes over it.",
    "a.css:1:5: url(no.png) names no file.",
  ]);
});

for (
  const [name, sheet] of Object.entries({
    "a.css": '@import "parts/_p.css";',
    "a.scss": '@use "parts/p";',
    "a.sass": '@import "parts/_p.css"',
  })
) {
  Deno.test(`a URL in what ${name} imports is relative to the file that wrote it`, async () => {
    const { css, get, warnings } = await sheets({
      [name]: sheet,
      "parts/_p.css": 'p { background: url("d t.svg?v=1#x"); mask: image-set("d t.svg" 1x) }',
      "parts/d t.svg": "<svg/>",
    });
    const [url] = urlsIn(css[0]);
    assert.match(url, /^d-t\.\w+\.svg#x$/);
    assert.equal(await get(ASSETS + url.split("#")[0]), "<svg/>");
    assert.deepEqual([css[0].includes("d t.svg"), warnings], [false, []]);
  });
}

Deno.test("a URL in a Sass partial may still mean a file beside the sheet", async () => {
  const files = {
    "_includes/_m.scss": "@mixin icon($name) { background: url($name) }",
    "a.scss": '@use "m"; p { @include m.icon("dot.svg") }',
    "dot.svg": "beside",
  };
  for (const more of [{}, { "_includes/dot.svg": "other" }]) {
    const { css, get } = await sheets({ ...files, ...more });
    assert.equal(await get(ASSETS + urlsIn(css[0])[0]), "beside");
  }
});

Deno.test("a URL in a sheet publishes no source and no secret", async () => {
  const { files } = await exported({
    ...LAYOUTS,
    "a.md": "",
    "a.css": "p { a: url(.env); b: url(_data/keys.json) }",
    ".env": "TOKEN=hunter2",
    "_data/keys.json": '"hunter2"',
  });
  assert.doesNotMatch(Object.values(files).join(), /hunter2/);
});

for (
  const [name, text] of Object.entries({
    "_layouts/index.scss": '@use "@fontsource/inter/latin-400";',
    "_layouts/index.css": '@import "@fontsource/inter/latin-400.css";',
    "_main.mjs": 'import "@fontsource/inter/latin-400.css";',
  })
) {
  Deno.test(`the fonts of a package that ${name} loads are published`, async () => {
    const { css, app, root, warnings } = await sheets({ [name]: text }, { packages: true });
    const response = await app.request(ASSETS + urlsIn(css[0])[0]);
    const font = join(root, "node_modules/@fontsource/inter/files/inter-latin-400-normal.woff2");
    assert.deepEqual(Buffer.from(await response.arrayBuffer()), readFileSync(font));
    assert.deepEqual(warnings, []);
  });
}

Deno.test("sheets that scripts import are linked once, unscoped, and are in the manifest", async () => {
  const { css, get } = await sheets({
    "_main.mjs": 'import "./_x.css";',
    "_x.css": "p { top: 1px }",
    "_includes/widget.js": 'import "./widget.scss"; import "../_x.css";',
    "_includes/widget.scss": "b { top: 2px }",
    "a.mjs": 'import "./a.css"; export default () => import("./_includes/widget.js");',
    "a.css": "i { top: 3px }",
  });
  assert.deepEqual(css, ["p{top:1px}\n", "b{top:2px}", `${S} i{top:3px}\n`]);
  const { html } = await readPartial(get, "/_slinkit/page/a.json");
  const styles = html.match(/(?<=<link rel="stylesheet" href=")[^"]+/g);
  assert.deepEqual(await Promise.all(styles.map((href) => get(href))), css);
});

Deno.test("a CSS module gives its script the class names, and is linked with its images", async () => {
  const { css, get } = await sheets({
    "a.mjs": 'import names from "./_a.module.css"; export default () => names.box;',
    "_a.module.css": ".box { background: url(dot.svg) }",
    "dot.svg": "<svg/>",
  });
  const script = await get(/\/_slinkit\/assets\/a\.\w+\.js/.exec(await get("/a/"))[0]);
  assert.ok(script.includes(`box:"${/^\.(\w+)/.exec(css[0])[1]}"`), script + css);
  assert.equal(await get(ASSETS + urlsIn(css[0])[0].slice(2)), "<svg/>");
});

const PLUGIN = `(options) => ({ postcssPlugin: "swap", Declaration(it, { result }) {
  if (it.value === "bad") throw it.error("No bad values");
  if (it.value === "odd") it.warn(result, "An odd value");
  if (it.value === "gap") it.value = options?.gap ?? "9px";
} })`;
const SWAP = {
  "node_modules/swap/package.json": "{}",
  "node_modules/swap/index.js": `module.exports = ${PLUGIN}; module.exports.postcss = true;`,
};

for (
  const [name, text] of Object.entries({
    "postcss.config.mjs": 'export default { plugins: { swap: { gap: "4px" }, off: false } };',
    "postcss.config.cjs":
      'module.exports = () => ({ plugins: [require("swap")({ gap: "4px" })] });',
    ".postcssrc.json": '{ "plugins": [["swap", { "gap": "4px" }]] }',
    "package.json": '{ "postcss": { "plugins": { "swap": { "gap": "4px" } } } }',
  })
) {
  Deno.test(`the plugins in ${name} run on CSS and on what Sass made`, async () => {
    const { css } = await sheets({
      ...SWAP,
      [name]: text,
      "_layouts/index.scss": "p { top: gap }",
      "a.css": "b { top: gap }",
    });
    assert.deepEqual(css, ["p{top:4px}\n", `${S} b{top:4px}\n`]);
  });
}

Deno.test("a PostCSS plugin's faults and warnings have the line that was written", async () => {
  const site = { ...SWAP, ...LAYOUTS, "a.md": "", ".postcssrc": "plugins: [swap]" };
  const bad = { "a.scss": '@use "p";', "_p.scss": "p {\n\n  top: bad;\n}" };
  assert.match(await exportErrors({ ...site, ...bad }), /^_p\.scss:3:\d+: No bad values/);
  const { warnings } = await sheets({ ...site, "a.css": "\np { top: odd }" });
  assert.deepEqual(warnings, ["a.css:2:5: swap: An odd value"]);
  const missing = await exportErrors({ ...site, ".postcssrc": "plugins: [gone]", "a.css": "p{}" });
  assert.match(missing, /^\.postcssrc: The PostCSS plugin gone can't be loaded/);
});
