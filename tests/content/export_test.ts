import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { once } from "../../render/base/memo.ts";
import { readTree, writeSite } from "../support/sites.ts";
import { IN_SECTION } from "../../client/protocol.ts";
import { readPartial } from "../support/partials.ts";
import { copyExample, exportExample, runExample, serveExample } from "./example_site.ts";

const HOST_FILES = ["_headers", "_redirects", ".nojekyll"];
const example = once(() => exportExample());

Deno.test("the example exports without a warning, and says in one line that it has no key", async () => {
  const { stdout, stderr, urls } = await example();
  assert.equal(stderr, "");
  assert.match(stdout, /^DEV_API_KEY is not set.*\nExported .*\n$/);
  for (const url of ["/", "/work/", "/about/", "/contact/", "/blog/", "/404.html"]) {
    assert.ok(urls.includes(url), url);
  }
});

Deno.test("the server sends the exported bytes for every page, asset and partial", async () => {
  const { output, paths, urls } = await example();
  const read = (path) => readFileSync(join(output, path));
  // A second copy, so that the server shares no cache and no file date with the export.
  await using server = await serveExample(copyExample());

  for (const path of paths) {
    if (HOST_FILES.includes(path)) continue;
    const url = `${server.origin}/${path.replace(/index\.html$/, "")}`;

    const response = await fetch(url);
    assert.equal(response.status, path.includes("404.html") ? 404 : 200, path);
    assert.ok(read(path).equals(await response.bytes()), `${path} differs`);
  }
  const partials = paths.filter((it) => it.startsWith("_slinkit/page") && !it.endsWith(IN_SECTION));
  assert.equal(partials.length, urls.length);
  assert.ok(paths.some((path) => path.startsWith("_slinkit/base/")));
});

Deno.test("the example has no broken link, with or without a path prefix", async () => {
  const { root } = await example();
  for (const flags of [[], ["--pathprefix=/my/site/"]]) {
    const { code, stdout, stderr } = await runExample(root, ["check", ...flags]);
    assert.equal(code, 0, stderr);
    assert.match(stdout, /Checked \d{3,} links on \d+ pages: none is broken/);
  }
});

Deno.test("the contact form has what Netlify Forms needs, in its partial too", async () => {
  const { output } = await example();
  const partial = await readPartial(
    (url) => readFileSync(join(output, url), "utf8"),
    "/_slinkit/page/contact.json",
  );
  for (
    const html of [readFileSync(join(output, "contact/index.html"), "utf8"), partial.html]
  ) {
    assert.match(html, /<form name="contact" method="POST" [^>]*data-netlify="true"/);
    assert.match(html, /<input type="hidden" name="form-name" value="contact"\/?>/);
    assert.match(html, /netlify-honeypot="(\w+)".*<input name="\1"/s);
  }
});

Deno.test("the starter survives its posts being deleted, and takes bare new ones", async () => {
  const root = copyExample();
  const posts = join(root, "blog/posts");
  for (const name of readdirSync(posts)) if (name !== "posts.yaml") rmSync(join(posts, name));
  const empty = await runExample(root, ["export"]);
  assert.deepEqual([empty.code, empty.stderr], [0, ""]);

  writeSite({
    "bare.md": "No front matter.",
    "odd.md": "---\ntitle: <Odd>\ncategory: [A & B, 日記]\ntags: [Two words, 2026]\n---",
  }, posts);
  const { code, stderr } = await runExample(root, ["export"]);
  assert.deepEqual([code, stderr], [0, ""]);
  const files = readTree(join(root, "../build"));
  assert.match(files["blog/bare/index.html"], /<h1>bare<\/h1>/);
  assert.match(files["blog/categories/a-and-b/index.html"], /<h1>A &amp; B<\/h1>/);
  const links = [...files["blog/odd/index.html"].matchAll(/href="\/(blog\/[^"]+)"/g)];
  assert.equal(new Set(links.map(([, url]) => url)).size, 6);
  for (const [, url] of links) assert.ok(`${url}index.html` in files, url);
});

Deno.test("each tag's link leads to its posts, and Markdown reads as on GitHub", async () => {
  const root = copyExample();
  writeSite({
    "one.md":
      "---\ncategory: guides\ntags: C++, PHP, Python入門, 3.10\n---\n`{{ a }}` $x$ ~~b~~ www.c.example",
    "two.md": "---\ntags: [C#, php, Python応用, CI/CD]\n---",
  }, join(root, "blog/posts"));
  const { code, stderr } = await runExample(root, ["export"]);
  assert.equal(code, 0, stderr);
  const files = readTree(join(root, "../build"));
  for (const name of ["one", "two"]) {
    const [, footer] = files[`blog/${name}/index.html`].match(/<footer>(.*?)<\/footer>/s);
    const urls = Array.from(footer.matchAll(/href="\/(.*?)"/g), (it) => it[1]);
    assert.equal(urls.length, 4);
    for (const url of urls) {
      const listed = files[`${url}index.html`].match(/(?<=<h2><a href="\/blog\/)\w+/g).sort();
      assert.deepEqual(listed, url.endsWith("/php/") ? ["one", "two"] : [name]);
    }
  }
  const post = files["blog/one/index.html"];
  assert.equal(post.match(/>(PHP|php)</g).length, 2);
  assert.match(post, /<code>\{\{ a \}\}<\/code> <math>.*<del>b<\/del> <a href="http:\/\/www/);
});

Deno.test("the example's dates are written out, and what is no date is refused", async () => {
  const root = copyExample();
  const exportDate = (date) => {
    writeFileSync(join(root, "dated.pug"), `p= locale_date("${date}")`);
    return runExample(root, ["export"]);
  };
  await exportDate("2024-03-05");
  assert.match(readFileSync(join(root, "../build/dated/index.html"), "utf8"), />March 5, 2024</);
  assert.match((await exportDate("soon")).stderr, /^dated\.pug:1\b.*"soon" is not a date/);
});
