import assert from "node:assert/strict";
import { LAYOUTS } from "../../server/layouts.ts";
import { exportErrors, openSite } from "../../support/sites.ts";

Deno.test("layouts chain to any depth, and inner front matter wins", async () => {
  const depths = Array.from({ length: 20 }, (_, n) => n);
  const { get } = await openSite({
    ...Object.fromEntries(depths.map((n) => [
      `_layouts/l${n}.pug`,
      `---\n${n < 19 ? `layout: l${n + 1}` : ""}\nwho: l${n}\nlist: [${n}]\n---\ni!= content`,
    ])),
    "a.pug": "---\nlayout: l0\n---\n| #{who} #{list}",
  });
  assert.equal(
    await get("/a/"),
    `${"<i>".repeat(20)}l0 ${depths.toReversed()}${"</i>".repeat(20)}`,
  );
});

Deno.test("the root layout wraps HTML pages and layouts that name none", async () => {
  const { get } = await openSite({
    "_layouts/index.pug": "main!= content",
    "_layouts/bare.pug": "---\nlayout: false\n---\nb!= content",
    "_includes/inner.pug": "i!= content",
    "plain.pug": "| a",
    "nested.pug": "---\nlayout: inner\n---\n| a",
    "alone.pug": "---\nlayout: false\n---\n| a",
    "bare.pug": "---\nlayout: bare\n---\n| a",
    "text.pug": "---\npermalink: a.txt\n---\n| a",
  });
  const urls = ["/plain/", "/nested/", "/alone/", "/bare/", "/a.txt"];
  assert.deepEqual(await Promise.all(urls.map((url) => get(url))), [
    "<main>a</main>",
    "<main><i>a</i></main>",
    "a",
    "<b>a</b>",
    "a",
  ]);
});

Deno.test("a layout can place the styles and the shell itself", async () => {
  const { get } = await openSite({
    "_layouts/index.pug": "html\n  head\n    | !{slinkit.styles}\n    title T\n  body\n" +
      "    main(data-page=slinkit.page)!= content\n    | !{slinkit.scripts}",
    "a.md": "",
    "a.scss": "p { top: 0 }",
  });
  const html = await get("/a/");
  assert.match(
    html,
    /<head><link rel="stylesheet"[^>]+><title>.*<\/main><script[^>]+shell[^>]+><\/script><\/body>/s,
  );
  assert.deepEqual([html.match(/<link rel="stylesheet"/g).length, html.match(/shell\./g).length], [
    1,
    1,
  ]);
});

Deno.test("Pug has includes, mixins, filters and SVG from _includes", async () => {
  const { get } = await openSite({
    "slinkit.config.ts": `export default (config) => {
      config.addFilter("shout", (text: string) => text.toUpperCase());
      config.addShortcode("here", async function () { return this.page.url });
      config.addShortcode("image", () => "<img>");
    }`,
    "_includes/mixins.pug": "mixin hi(name)\n  b= name",
    "_includes/dot.svg": "<svg></svg>",
    "blog/a.pug": [
      "include mixins",
      "+hi(shout('x'))",
      "include /dot.svg",
      ":markdown\n  *y*",
      ":shout\n  z",
      "p= here()",
      "if image\n  | data, not the shortcode",
    ].join("\n"),
  });
  assert.equal(await get("/blog/a/"), "<b>X</b><svg></svg><p><em>y</em></p>\nZ<p>/blog/a/</p>");
});

for (
  const [fault, files, report] of [
    [
      "a missing layout",
      { "a.md": "---\ntitle: A\nlayout: psot\n---\n" },
      /^a\.md:3: The layout "psot" does not exist.*\n.*_layouts/,
    ],
    [
      "a layout's missing layout",
      { "a.md": "---\nlayout: x\n---\n", "_layouts/x.pug": "---\nlayout: y\n---\n" },
      /^_layouts\/x\.pug:2: The layout "y"/,
    ],
    [
      "a layout cycle",
      {
        "a.md": "---\nlayout: x\n---\n",
        "_layouts/x.pug": "---\nlayout: y\n---\n",
        "_layouts/y.pug": "---\nlayout: x\n---\n",
      },
      /^_layouts\/y\.pug:2: .*x\.pug → .*y\.pug → .*x\.pug/,
    ],
    [
      "two pages with one URL",
      { "a.md": "", "b.md": "---\npermalink: /a/\n---\n" },
      /^b\.md:2: Two pages have the URL \/a\/: \.\/a\.md and \.\/b\.md/,
    ],
    ["broken front matter", { "a.md": "---\na: 1\nb: c: d\n---\n" }, /^a\.md:3:/],
    ["broken Pug", { "a.pug": "---\na: 1\n---\np\np(" }, /^a\.pug:5:/],
    [
      "Pug that throws in an include",
      { "a.pug": "include x", "_includes/x.pug": "p\np= no.such" },
      /^_includes\/x\.pug:2: /,
    ],
    ["a missing include", { "a.pug": "---\na: 1\n---\ninclude nope" }, /^a\.pug:4: .*nope\.pug/],
    [
      "a broken config",
      { "slinkit.config.ts": "export default () => {\n  nope();\n}" },
      /^slinkit\.config\.ts:2:/,
    ],
  ]
) {
  Deno.test(`${fault} is reported with its file and line`, async () => {
    assert.match(await exportErrors({ ...LAYOUTS, ...files }), report);
  });
}

Deno.test("a layout that reads slinkit.page but writes no container is warned of, once", async () => {
  const { get, warnings } = await openSite({
    "_layouts/index.pug": "html\n  body\n    main(id=slinkit.page)!= content",
    "a.md": "A",
    "b.md": "B",
  });
  await Promise.all([get("/a/"), get("/b/")]);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^_layouts\/index\.pug:3: .*no element/);
});

Deno.test("Pug can call eleventyNavigation on a page that has an entry of that name", async () => {
  const { get } = await openSite({
    "a.pug": "---\neleventyNavigation: { key: A }\n---\n" +
      "| #{eleventyNavigation(collections.all)[0].url} #{eleventyNavigation.key}",
  });
  assert.equal(await get("/a/"), "/a/ A");
});

Deno.test("a helper that data hides is reported with the way to reach it", async () => {
  const report = await exportErrors({ "a.pug": "---\nslug: a\n---\np= slug('B')" });
  assert.match(report, /^a\.pug:4: "slug" is data.*\n.*filters\.slug/);
});
