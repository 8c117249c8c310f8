import assert from "node:assert/strict";
import { exported, exportErrors, openSite } from "../../support/sites.ts";
import { config, eleventyConfig, htmlPaths, page } from "../../support/pages.ts";

Deno.test("a JavaScript template's permalink may be any raw value, or a function", async () => {
  const links = {
    text: '"/text/"',
    bytes: 'Buffer.from("/bytes/")',
    promise: 'Promise.resolve("/promise/")',
    arrow: "(data) => `/arrow/${data.word}/`",
    filter: "function (data) { return `/${this.slug(data.title)}/`; }",
  };
  const files = Object.entries(links).map(([name, link]) => [
    `in/${name}.11ty.mjs`,
    `import { Buffer } from "node:buffer";
    export default class {
      data() { return { word: "hi", title: "A Long Title", permalink: ${link} }; }
      render() { return ""; }
    }`,
  ]);
  assert.deepEqual(
    htmlPaths(await exported({ ...eleventyConfig(), ...Object.fromEntries(files) })),
    ["a-long-title", "arrow/hi", "bytes", "promise", "text"].map((it) => `${it}/index.html`),
  );
});

Deno.test("a permalink that renders to nothing makes no file", async () => {
  const files = { "a.md": page({ permalink: "{% if false %}/a/{% endif %}" }), "b.md": "" };
  assert.deepEqual(htmlPaths(await exported({ ...eleventyConfig(), ...files })), ["b/index.html"]);
});

Deno.test("the preset composes accents in output paths, and an Eleventy site keeps its own", async () => {
  const word = "café".normalize("NFD");
  const files = {
    [`${word}.njk`]: "{{ page.url }}",
    "b.njk": page({ permalink: `/${word}.txt` }),
    [`assets/${word}.txt`]: "",
  };
  const { site, get } = await openSite(files);
  assert.deepEqual(
    [...site.routes.keys()].filter((path) => path.includes("caf")).sort(),
    ["assets/café.txt", "café.txt", "café/index.html"],
  );
  assert.equal(await get("/caf%C3%A9/"), "/café/");
  const plain = await openSite({ ...eleventyConfig(), ...files });
  assert.deepEqual([...plain.site.routes.keys()].sort(), [`${word}.txt`, `${word}/index.html`]);
});

Deno.test("a folder with a name of one letter stays in filePathStem", async () => {
  const { get } = await openSite({ "p/a.njk": "{{ page.filePathStem }}" });
  assert.equal(await get("/p/a/"), "/p/a");
});

const REFUSED = {
  "leaves the output folder": ["a/../../b/", /is not a path inside the output folder/],
  "is true": [true, /"true" is not a path/],
  "is a number": [404, /"404" is not a path/],
  "has no extension": ["/about", /has no extension[^]*eleventyAllowMissingExtension/],
  "has a broken template": ["/{{ a | nope }}/", /nope/],
};

for (const [fault, [permalink, expected]] of Object.entries(REFUSED)) {
  Deno.test(`a permalink that ${fault} is refused at its line`, async () => {
    const report = await exportErrors({ "a.md": page({ title: "A", permalink }) });
    assert.match(report, /^a.md:3: /);
    assert.match(report, expected);
  });
}

Deno.test("permalinkBypassOutputDir can't write outside the output folder", async () => {
  const files = { "a.md": page({ permalink: "beside.html", permalinkBypassOutputDir: true }) };
  assert.match(await exportErrors(files), /not a path inside the output folder/);
});

Deno.test("every fault reaches the report, though a good page has the broken one's path", async () => {
  const files = {
    ...config('config.addCollection("bad", () => null.x);'),
    "a.md": "---\ntitle: [\n---\n",
    "a/index.md": page({ layout: "gone" }),
    "good.md": page({ permalink: "/a/" }, "good"),
    "none.md": page({ permalink: false, date: "never" }),
  };
  assert.match(await (await openSite(files)).get("/a/"), /good/);
  const report = await exportErrors(files);
  for (const start of ["a.md:", "a/index.md:2", "none.md:3", "slinkit.config.mjs:2"]) {
    assert.ok(report.split("\n").some((line) => line.startsWith(start)), `${start} in ${report}`);
  }
});

Deno.test("a plugin's fallback page gives way to the site's own page or file", async () => {
  const { get } = await openSite({
    ...config(`for (const name of ["a", "b", "c"]) {
      const data = { permalink: name + ".txt", slinkitFallback: true };
      config.addTemplate(name + "-fallback.njk", "fallback", data);
    }
    config.addPassthroughCopy("b.txt");`),
    "a.njk": page({ permalink: "a.txt" }, "page"),
    "b.txt": "file",
  });
  const bodies = await Promise.all(["/a.txt", "/b.txt", "/c.txt"].map((url) => get(url)));
  assert.deepEqual(bodies, ["page", "file", "fallback"]);
});
