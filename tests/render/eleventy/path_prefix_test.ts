import assert from "node:assert/strict";
import { slinkit } from "../../support/cli.ts";
import { openSite, writeSite } from "../../support/sites.ts";

const links = (html) => Array.from(html.matchAll(/(?:href|src)="(.*?)"/g), (match) => match[1]);
const anchors = (urls) => urls.map((url) => `<a href="${url}"></a>`).join("");

Deno.test("root-relative URLs get the prefix once, and no other URL changes", async () => {
  const others = ["", "./a/", "../b", "#top", "//example.com/", "https://example.com/a"];
  const written = ["/", "/a/?b#c", "{{ '/a/' | url }}", "{{ '/' | url }}", "/docsets/", ...others];
  const page = `${anchors(written)}<img src="/assets/a.png">`;
  const { get } = await openSite({ "index.html": page }, { pathPrefix: "docs" });
  assert.deepEqual(
    links(await get("/docs/")),
    [
      "/docs/",
      "/docs/a/?b#c",
      "/docs/a/",
      "/docs/",
      "/docs/docsets/",
      ...others,
      "/docs/assets/a.png",
    ],
  );
});

Deno.test("a section with the prefix's own name is told from the prefix", async () => {
  const { get } = await openSite({
    "index.html": anchors(["/blog/", "/blog/first/", "{{ '/blog/first/' | url }}"]),
    "blog/index.html": anchors(["{{ '/' | url }}"]),
    "blog/first.html": "",
  }, { pathPrefix: "/blog/" });
  assert.deepEqual(links(await get("/blog/")), [
    "/blog/blog/",
    "/blog/blog/first/",
    "/blog/blog/first/",
  ]);
  assert.deepEqual(links(await get("/blog/blog/")), ["/blog/"]);
});

Deno.test("the prefix is not doubled where a plugin also adds the HTML base plugin", async () => {
  const { get } = await openSite({
    "slinkit.config.js":
      'export default (config) => config.addPlugin(config.resolvePlugin("@11ty/eleventy/html-base-plugin"));',
    "index.html": anchors(["/a/", "{{ '/a/' | url }}"]),
  }, { pathPrefix: "/docs/" });
  assert.deepEqual(links(await get("/docs/")), ["/docs/a/", "/docs/a/"]);
});

Deno.test("PostHTML is loaded only for a site that needs it", async () => {
  const root = writeSite({
    "slinkit.config.mjs": `
      import { createRequire } from "node:module";
      const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((it) => it.includes("posthtml"));
      export default (config) => config.on("eleventy.after", () => console.log(loaded()));`,
    "index.md": "[a](/a/)",
  });
  const loads = async (...flags) => (await slinkit(["export", root, "--quiet", ...flags])).stdout;
  assert.deepEqual([await loads(), await loads("--pathprefix=/a/")], ["false\n", "true\n"]);
});
