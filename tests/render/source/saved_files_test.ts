import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { exported, exportErrors, openSite, writeSite } from "../../support/sites.ts";

const ELEVENTY = { "eleventy.config.mjs": "export default () => {};" };

/** Pages, layouts, includes and data files, in each language and format. */
const CLEAN = {
  "index.md": "---\ntitle: Café “crème”\nlayout: wrap\nnote: |\n  one\n  two\n---\n" +
    "# {{ title }}\n\n{% include 'a' %}\n\n```\nà\nb\n```\n{{ note }}\n",
  "b.njk": '---json\n{ "title": "Über" }\n---\n{{ title }} {% include "b.njk" %}\n{{ j.a }}\n',
  "c.pug": "---toml\ntitle = 'Señor'\n---\np= title\ninclude /c.pug\np= t.a + y.a\n",
  "d/page.liquid": "{{ near }} – €5\n",
  "d/d.json": '{\n  "near": "près"\n}\n',
  "_layouts/wrap.njk": "---\nby: Zoë\n---\n<main>\n{{ content | safe }}{{ by }}\n</main>\n",
  "_includes/a.liquid": "naïve\nline\n",
  "_includes/b.njk": "façade\nline\n",
  "_includes/c.pug": "ul\n  li déjà\n",
  "_data/j.json": '{\n  "a": "Größe"\n}\n',
  "_data/y.yaml": "a: |\n  ÿ\n  ø\n",
  "_data/t.toml": "a = '''\nå\næ'''\n",
};

const WESTERN = { "“": 0x93, "”": 0x94, "–": 0x96, "€": 0x80 };
const wide = (text) => Buffer.from(text, "utf16le");
const inFrontMatter = (change) => (text) => text.startsWith("---") ? change(text) : text;

const FORMS = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "UTF-16 and CRLF": (text) => wide(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => wide(`\uFEFF${text}`).swap16(),
  "UTF-16 with no mark": wide,
  "Windows-1252": (text) => Uint8Array.from(text, (it) => WESTERN[it] ?? it.charCodeAt(0)),
  "blank lines before the front matter": inFrontMatter((text) => `\n \n${text}`),
  "spaces after the fences": inFrontMatter((text) => text.replace(/^---\w*$/gm, "$& \t")),
};

Deno.test("files give the same site when they are saved with", async (t) => {
  const { files: expected } = await exported(CLEAN);
  assert.match(expected["index.html"], /Café “crème”[^]*naïve\nline[^]*Zoë/);
  assert.equal(expected["b/index.html"], "Über façade\nline\n\nGröße\n");
  assert.equal(expected["c/index.html"], "<p>Señor</p><ul><li>déjà</li></ul><p>å\næÿ\nø\n</p>");
  for (const [name, save] of Object.entries(FORMS)) {
    await t.step(name, async () => {
      const files = Object.entries(CLEAN).map(([path, text]) => [path, save(text)]);
      assert.deepEqual((await exported(Object.fromEntries(files))).files, expected);
    });
  }
});

Deno.test("a page that declares its encoding is read in it, and then declares UTF-8", async () => {
  const western = "«Þýðing» ¿Qué? 20 °C, 1½ m², ©®";
  const { get } = await openSite({
    "a.html": Buffer.from('<meta charset="windows-1251">\xcf\xf0\xe8\xe2\xe5\xf2', "latin1"),
    "b.html": wide('\uFEFF<meta charset="UTF-16">é'),
    "c.html": Buffer.from(western, "latin1"),
  });
  assert.equal(await get("/a/"), '<meta charset="utf-8">Привет');
  assert.equal(await get("/b/"), '<meta charset="utf-8">é');
  assert.equal(await get("/c/"), western);
});

Deno.test("a data file's extension may be in capitals", async () => {
  const { get } = await openSite({
    "posts/a.liquid": "{{ a.n }}{{ b.n }}{{ n }}",
    "_data/a.JSON": '{ "n": 1 }',
    "_data/b.YAML": "n: 2",
    "posts/posts.JSON": '{ "n": 3 }',
  });
  assert.equal(await get("/posts/a/"), "123");
});

Deno.test("empty front matter and empty data files hold nothing", async () => {
  const { get } = await openSite({
    "a.md": "---\n---\nText",
    "b.md": "---\n\n# A comment\n---\nText",
    "c.md": "\n---\n\nA rule: not front matter\n\n---\n",
    "_data/a.json": "\n",
    "_data/b.yaml": "# Nothing\n",
  });
  assert.equal(await get("/a/") + await get("/b/"), "<p>Text</p>\n<p>Text</p>\n");
  assert.equal(await get("/c/"), "<hr>\n<p>A rule: not front matter</p>\n<hr>\n");
});

Deno.test("names may have capitals, spaces, accents and any script, and junk is passed over", async () => {
  const site = (form) => ({
    "UPPER.MD": "*a*",
    ["café au lait.md".normalize(form)]: "---\nlayout: étroit\n---\n{{ page.url }} {{ données.a }}",
    ["_layouts/étroit.liquid".normalize(form)]: "[{{ content }}{% include 'piéd' %}]",
    ["_includes/piéd.liquid".normalize(form)]: "foot",
    ["_data/données.json".normalize(form)]: '{ "a": 1 }',
    "日本語/ページ.md": "b",
    "assets/a.txt": "c",
  });
  const junk = [".DS_Store", "assets/.DS_Store", "_data/._a.json", "._a.md", "a.md~", ".#a.md"]
    .concat("#a.md#", ".a.md.swp", "a.md.bak", "assets/Thumbs.db", "_data/a.json~");
  const { files } = await exported(site("NFC"));
  assert.equal(files["UPPER/index.html"], "<p><em>a</em></p>\n");
  assert.equal(files["café au lait/index.html"], "[<p>/café au lait/ 1</p>\nfoot]");
  const messy = { ...site("NFD"), ...Object.fromEntries(junk.map((it) => [it, "\0\x05{%"])) };
  assert.deepEqual((await exported(messy)).files, files);
  const { get } = await openSite(messy);
  assert.equal(await get("/caf%C3%A9%20au%20lait/"), files["café au lait/index.html"]);
  assert.equal(await get("/日本語/ページ/"), "<p>b</p>\n");
});

Deno.test("an Eleventy site keeps its line ends, and still reads what Eleventy can't", async () => {
  const { get } = await openSite({
    ...ELEVENTY,
    "a.liquid": "---\r\nt: x\r\n---  \r\n{{ t }}\r\nb\r\n",
    "b.liquid": wide("\uFEFF---\nt: é\n---\n{{ t }}"),
    "c.liquid": "---\rt: x\r---\r{{ t }}",
    "d.liquid": "\n---\nt: x\n---\n{{ t }}",
  });
  const pages = await Promise.all(["/a/", "/b/", "/c/", "/d/"].map((url) => get(url)));
  assert.deepEqual(pages, ["  \r\nx\r\nb\r\n", "é", "x", "x"]);
});

const page = (matter) => ({ "a.md": `---\nok: 1\n${matter}\n---\nText` });
const json = (text) => ({ "a.md": "", "_data/a.json": text });
const bomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n}, `.repeat(9)}]`);

const FAULTS = [
  [page("title: Deno: a tour"), /^a\.md:3:12: .*colon.*\n.*title: "Deno: a tour"/],
  [page("title: Part one:\nnext: 1"), /^a\.md:3:16: .*colon.*\n.*title: "Part one:"/],
  [page("tags:\n\t- a"), /^a\.md:4:1: .*tab.*\n.*spaces/],
  [page("author:\n\tname: A"), /^a\.md:4:1: .*tab.*\n.*spaces/],
  [page("author:\n  name: A\n\tage: 1"), /^a\.md:5:1: .*tab.*\n.*spaces/],
  [page("title:Hello\nnext: 1"), /^a\.md:3:7: .*no space.*\n.*after the colon/],
  [page("title: @home"), /^a\.md:3:8: .*starts with @.*\n.*title: "@home"/],
  [page('title: "A" tour'), /^a\.md:3:8: .*starts with ".*\n.*in quotes/],
  [page('title: "Open\nnext: 1'), /^a\.md:3\b.*quote is never closed/],
  [page("title: {{ site.name }}"), /^a\.md:3:8: .*\n.*title: "\{\{ site\.name \}\}"/],
  [page("title: Issue #3"), /^a\.md:3:14: .*#3 for a comment.*\n.*title: "Issue #3"/],
  [page("color: #fff"), /^a\.md:3:8: .*#fff for a comment.*\n.*color: "#fff"/],
  [page("ok: 2"), /^a\.md:3:1: .*set twice/],
  [page(`k0: &k0 x\n${bomb.join("\n")}`), /^a\.md:12:\d+: .*limit of 1,000,000 values/],
  [page("loop: &loop [*loop]"), /^a\.md:3:14: .*limit of 1,000,000 values/],
  [{ "a.md": "\n\n---\ntitle: A: B\n---\n" }, /^a\.md:4:9: .*colon/],
  [{ "a.md": "---\ntitle: A\n" }, /^a\.md:1: .*never ends.*\n.*---/],
  [{ "a.md": "---\ntitle:A\n---\n" }, /^a\.md:2: .*not a set of keys.*\n.*space after the colon/],
  [{ "a.md": "---xml\n<a/>\n---\n" }, /^a\.md:1: .*no front matter language "xml"/],
  [{ "a.md": '---json\n{\n  "a": 1,\n}\n---\n' }, /^a\.md:3:9: .*comma.*\n.*Remove the comma/],
  [{ "a.md": "---toml\na = 1\nb = text\n---\n" }, /^a\.md:3:\d+: .*not valid TOML/],
  [{ "a.md": "---js\nconst a = 1;\nconst = 2;\n---\n" }, /^a\.md:3: .*JavaScript front matter/],
  [json("[\n  1,\n]"), /^_data\/a\.json:2:4: .*comma follows.*\n.*Remove the comma/],
  [json('{\n  "a": 1\n  "b": 2\n}'), /^_data\/a\.json:2:9: .*comma is missing/],
  [json("{\n  // why\n}"), /^_data\/a\.json:2:3: .*comment/],
  [json("{\n  “a”: 1\n}"), /^_data\/a\.json:2:3: .*wrong quotes/],
  [json('{\n  "a": [1\n'), /^_data\/a\.json:2:10: .*ends too early/],
  [{ "a.md": "", "_data/a.yaml": "a:\n\tb: 1" }, /^_data\/a\.yaml:2:1: .*tab/],
  [{ "a.md": Buffer.from("a\n\xcf\xf0\xe8\xe2\xe5\xf2", "latin1") }, /^a\.md:2:1: .*\n.*as UTF-8/],
  [{ "a.md": Buffer.from("\xc3\xa9\ncaf\xe9 x", "latin1") }, /^a\.md:2:4: .*mixes.*\n.*as UTF-8/],
  [{ "a.md": Buffer.from("\xba\xb0\xbe\xbb\xc1\xca", "latin1") }, /^a\.md:1:1: .*\n.*as UTF-8/],
  [{ "a.md": Buffer.from("\x83E\x83D\x83Z", "latin1") }, /^a\.md:1:1: .*\n.*as UTF-8/],
  [{ "a.md": "PK\x03\x04\0\0\x08 and so on" }, /^a\.md:1:5: .*not text/],
];

Deno.test("a broken or ambiguous file is reported with its line, cause and fix", async () => {
  for (const [files, message] of FAULTS) assert.match(await exportErrors(files), message);
});

Deno.test("comments, and signs inside longer text, are no fault", async () => {
  const matter = "a: 1 # one\nb: 2 #two\nc: |\n  see: #3\n  use: {{ it }}\nd: 'x' #4";
  const { get } = await openSite({ "a.liquid": `---\n${matter}\n---\n{{ a }}{{ b }}{{ c }}` });
  assert.equal(await get("/a/"), "12see: #3\nuse: {{ it }}\n");
});

Deno.test("aliases below the limit work", async () => {
  const { get } = await openSite({ "a.liquid": "---\na: &a { b: 1 }\nc: *a\n---\n{{ c.b }}" });
  assert.equal(await get("/a/"), "1");
});

Deno.test("a source file over the size limit is refused by name", async () => {
  for (const path of ["a.md", "_data/a.json"]) {
    const root = writeSite({ "a.md": "", [path]: "" });
    truncateSync(join(root, path), 129 * 1024 * 1024);
    assert.match(await exportErrors(root), new RegExp(`^${path}: .*limit of 128 MB`));
  }
});
