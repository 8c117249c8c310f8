import assert from "node:assert/strict";
import { manifestOf } from "../../support/partials.ts";
import { parse } from "parse5";
import { scanTags } from "../../../render/layers/scan_tags.ts";
import { exported, openSite } from "../../support/sites.ts";

const site = ({ head = "", main = "", body = "", ...pages }) => ({
  "_layouts/index.njk": `<!doctype html><html><head><title>T</title>\n${head}</head><body ${body}>
    <main data-page="{{ slinkit.page }}" ${main}>{{ content | safe }}</main></body></html>`,
  "index.njk": "Home",
  "a.njk": "A",
  ...pages,
});

Deno.test("48: an export names each script that is not accounted for, once", async () => {
  const { warnings } = await exported(site({
    head: `<script src="/copy.js?v={{ page.url }}"></script>
      <script>track("{{ page.url }}", {{ page.url | length }})</script>
      <script src="/theme.js" data-slinkit="once"></script><script data-slinkit=each>go()</script>
      <script type="application/ld+json">{}</script><script nomodule src="/old.js"></script>`,
    "b.njk":
      '---\ntitle: B\n---\nText\n<script type="module" src="/gallery.js" data-slinkit="always"></script>',
    "b.mjs": "export default () => {}",
  }));
  assert.deepEqual(warnings.map((it) => it.split(" knows nothing")[0]).sort(), [
    "The inline script `track(…, …)`",
    "_layouts/index.njk:2: The script /copy.js",
    "b.njk:5: The script /gallery.js",
  ]);
  for (const it of warnings) assert.match(it, /"each".*"once".*"auto"/);
});

Deno.test("48: under auto only dev speaks, of the script that makes a load", async () => {
  const files = site({ main: "data-slinkit='auto'", "b.njk": '<script src="/b.js"></script>' });
  assert.deepEqual((await exported(files)).warnings, []);
  const { get, warnings } = await openSite(files, { mode: "dev" });
  const pages = [await get("/a/"), await get("/b/")].map(manifestOf);
  assert.deepEqual(pages.map((it) => [it.auto, it.unsettled]), [[true, undefined], [true, true]]);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^b.njk:1: The script \/b.js turns visits into loads.\n.*\/b\//);
});

Deno.test("48: the onload of the body is a script too, and a server says nothing", async () => {
  const files = site({ body: 'onload="start()"' });
  assert.match((await exported(files)).warnings.join(), /onload of <body>/);
  const { get, warnings } = await openSite(files, { mode: "serve" });
  assert.deepEqual([manifestOf(await get("/")).unsettled, warnings], [true, []]);
});

Deno.test("only pages with auto or a marked tag get an early script, ahead of that tag", async () => {
  const early = async (parts) => {
    const html = await (await openSite(site(parts))).get("/");
    return [...html.matchAll(/src="[^"]*\/(tags|loads|mine)\./g)].map((it) => it[1]);
  };
  const mine = '<script src="/mine.js" data-slinkit="each"></script>';
  assert.deepEqual(await early({}), []);
  assert.deepEqual(await early({ head: mine }), ["tags", "mine"]);
  assert.deepEqual(await early({ "index.njk": mine, body: "data-slinkit=auto" }), [
    "tags",
    "loads",
    "mine",
  ]);
});

Deno.test("the scanner finds the scripts that a browser does", () => {
  const scriptsIn = (node) =>
    node.tagName === "script"
      ? [node.attrs.find((it) => it.name === "src")?.value]
      : (node.content ?? node).childNodes?.flatMap(scriptsIn) ?? [];
  const pieces = [
    "<!-- <script src=no></script> -->",
    "<SCRIPT SRC='a>b'></SCRIPT >",
    '<p data-code="<script src=no></script>">',
    "<textarea><script src=no></script></textarea>",
    "<noscript><script src=no></script></noscript>",
    '<script src=c>"<script src=no>"</script>',
    "<template><script\nsrc = d></script></template>",
    `<code>a="<b>it's</b>"</code> 1 < 2`,
    "<style>/* <script src=no> */</style><script-like src=no></script-like>",
  ];
  for (const html of pieces.flatMap((a) => pieces.map((b) => a + b))) {
    const found = scanTags(html).filter((it) => it.name === "script");
    assert.deepEqual(found.map((it) => it.attributes.src), scriptsIn(parse(html)), html);
  }
});

Deno.test("pages that extend a template with a container, and have no layout, are named once", async () => {
  const page = '{% extends "base.njk" %}';
  const { warnings } = await exported({
    "_includes/base.njk": '<main data-page="{{ slinkit.page }}" data-slinkit="auto"></main>',
    "a.njk": page,
    "b.njk": page,
  });
  assert.equal(warnings.length, 1, warnings.join("\n"));
  assert.match(warnings[0], /^A data-page is empty.*\.\/a\.njk.*`layout:`/s);
  const sample = '```html\n<main data-page="" data-slinkit="auto">\n```';
  assert.deepEqual((await exported({ "index.md": sample })).warnings, []);
});
