import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { exported, exportErrors, openSite, writeSite } from "../../support/sites.ts";

const canvas = (width, height, background = "teal") =>
  sharp({ create: { width, height, channels: 3, background } });
const PHOTO = await canvas(1000, 100).jpeg().toBuffer();
const SMALL = await canvas(60, 30).png().toBuffer();

const urlsIn = (html) => [...new Set(html.match(/[\w/]*\/_slinkit\/images\/[\w.-]+/g))];
const withOptions = (options) =>
  `import { images } from "slinkit";
  export default (config) => void config.addPlugin(images, ${JSON.stringify(options)});`;

async function measure(app, url) {
  const response = await app.request(url);
  assert.equal(response.status, 200, url);
  const { width, height, format } = await sharp(await response.bytes()).metadata();
  return { width, height, format, type: response.headers.get("content-type") };
}

Deno.test("a Markdown image beside a post becomes a picture whose files are as it says", async () => {
  const { app, get } = await openSite({
    "blog/post.md": '![A *calm* sea](sea.jpg "At dawn")',
    "blog/sea.jpg": PHOTO,
  });
  const html = await get("/blog/post/");
  assert.match(html, /<picture><source type="image\/avif" .*<source type="image\/webp" /);
  assert.match(html, /width="1000" height="100" loading="lazy" decoding="async"/);
  assert.match(html, /alt="A calm sea" title="At dawn"><\/picture>/);

  const offered = [...html.matchAll(/(\/_slinkit\/\S+\.(\w+)) (\d+)w/g)];
  assert.deepEqual(offered.map((it) => +it[3]), [480, 960, 1000, 480, 960, 1000]);
  for (const [, url, extension, width] of offered) {
    assert.deepEqual(await measure(app, url), {
      width: +width,
      height: width / 10,
      format: extension === "avif" ? "heif" : "webp",
      type: `image/${extension}`,
    });
  }
  assert.equal((await measure(app, /src="(.*?)"/.exec(html)[1])).format, "jpeg");
});

Deno.test("the shortcode works in Liquid, Nunjucks and Pug, with sizes and attributes", async () => {
  const { get } = await openSite({
    "assets/a b.png": SMALL,
    "one.md": '{% image "/assets/a b.png", "<Tom> & Jerry", "50vw" %}',
    "two.njk": '{% image "/assets/a%20b.png", "", loading="eager", width=20 %}',
    "three.pug": '!= image("assets/a b.png", "Three", { class: "wide", height: 10 })',
  });
  assert.match(await get("/one/"), /sizes="50vw".* alt="&lt;Tom&gt; &amp; Jerry">/);
  assert.match(await get("/two/"), /width="20" height="10" loading="eager" \S+ alt="">/);
  assert.match(await get("/three/"), /width="20" height="10" .* class="wide">/);
});

Deno.test("the shortcode without a description is an error that names the page", async () => {
  const errors = await exportErrors({ "a.png": SMALL, "index.md": '\n{% image "a.png" %}' });
  assert.match(errors, /index\.md:2.*needs a path, and then a description/);
});

Deno.test("an image that is missing, remote or outside the site is left as it was", async () => {
  const outer = writeSite({
    "outside.png": SMALL,
    "site/index.md": "![a](gone.png) ![b](https://example.com/b.png) ![c](../outside.png) " +
      '![d](//example.com/d.png) ![e](%00.png) {% image "gone.png", "f" %}',
  });
  const { files, warnings } = await exported(join(outer, "site"));
  assert.equal(
    files["index.html"],
    '<p><img src="gone.png" alt="a"> <img src="https://example.com/b.png" alt="b"> ' +
      '<img src="../outside.png" alt="c"> <img src="//example.com/d.png" alt="d"> ' +
      '<img src="%00.png" alt="e"> <img src="gone.png" alt="f"></p>\n',
  );
  assert.deepEqual(warnings.map((it) => it.split("\n")[0]), [
    "index.md:1: The image gone.png leads nowhere.",
    "index.md:1: The image ../outside.png leads nowhere: it is outside the site.",
  ]);
});

Deno.test("drawings, animations and damaged files are served as they are", async () => {
  const frames = [SMALL, await canvas(60, 30, "red").png().toBuffer()];
  const sources = {
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"></svg>',
    "b.webp": await sharp(frames, { join: { animated: true } }).webp().toBuffer(),
    "c.gif": await canvas(8, 4).gif().toBuffer(),
    "d.png": "not an image",
  };
  const page = Object.keys(sources).map((name) => `![](${name})`).join(" ");
  const { app, get } = await openSite({ ...sources, "index.md": page });
  const html = await get("/");
  assert.doesNotMatch(html, /<picture>/);
  assert.deepEqual(html.match(/width="\d+"/g), ['width="40"', 'width="60"', 'width="8"']);
  const served = await Promise.all(
    urlsIn(html).map(async (url) => (await app.request(url)).bytes()),
  );
  assert.deepEqual(served, Object.values(sources).map((it) => new Uint8Array(Buffer.from(it))));
});

Deno.test("a file that sharp can't decode warns, and does not stop the export", async () => {
  const root = writeSite({ "index.md": "![](cut.png)", "cut.png": SMALL.subarray(0, 70) });
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  assert.match(stderr, /cut\.png: This image is used at its full size/);
});

Deno.test("a photo that the camera marked as turned is upright in every format", async () => {
  for (const format of ["jpeg", "png", "webp", "avif"]) {
    const { app, get } = await openSite({
      "index.md": `![](a.${format})`,
      [`a.${format}`]: await canvas(80, 40).withMetadata({ orientation: 6 })[format]().toBuffer(),
    });
    const html = await get("/");
    assert.match(html, /width="40" height="80"/, format);
    const { width, height } = await measure(app, urlsIn(html).at(-1));
    assert.deepEqual([width, height], [40, 80], format);
  }
});

Deno.test("a server that has not rendered the page answers for its images", async () => {
  const root = writeSite({ "index.md": "![](a.png)", "a.png": SMALL });
  const [url] = urlsIn(await (await openSite(root)).get("/"));
  const response = await (await openSite(root)).app.request(url);
  assert.equal(response.status, 200);
  assert.match(response.headers.get("cache-control"), /immutable/);
  assert.equal(existsSync(join(root, ".slinkit")), false, "serving wrote a file");
});

Deno.test("under a path prefix every URL has the prefix once, and answers", async () => {
  const { app, get } = await openSite({
    "index.md": '![](/assets/a.png) {% image "assets/a.png", "" %}',
    "assets/a.png": SMALL,
  }, { pathPrefix: "/my/site/" });
  const urls = urlsIn(await get("/my/site/"));
  assert.equal(urls.length, 3);
  for (const url of urls) {
    assert.match(url, /^\/my\/site\/_slinkit\//);
    assert.equal((await measure(app, url)).width, 60);
  }
});

Deno.test("an export reuses the cache, and a changed image gets new names", async () => {
  const root = writeSite({ "index.md": "![](a.png)", "a.png": SMALL });
  const before = urlsIn((await exported(root)).files["index.html"]);
  const cache = join(root, ".slinkit/images");
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), "from the cache");
  const { files } = await exported(root);
  assert.deepEqual(before.map((url) => files[url.slice(1)]), Array(3).fill("from the cache"));

  writeFileSync(join(root, "a.png"), await canvas(60, 30, "red").png().toBuffer());
  const changed = await exported(root);
  for (const url of urlsIn(changed.files["index.html"])) {
    assert.ok(!before.includes(url));
    assert.equal((await sharp(readFileSync(changed.output + url)).metadata()).width, 60);
  }
});

Deno.test("sharp is loaded only to make a file that no export or build has made", async () => {
  // Only Linux lists a process's libraries in a file. Elsewhere the responses are still checked.
  const assertLoaded = ({ pid }, expected) => {
    if (Deno.build.os !== "linux") return;
    assert.equal(/libvips/.test(readFileSync(`/proc/${pid}/maps`, "utf8")), expected);
  };
  for (const command of [undefined, "export", "build"]) {
    const root = writeSite({ "index.md": "![](a.png)", "a.png": SMALL });
    if (command) assert.equal((await slinkit([command, root])).code, 0);
    await using server = await startSlinkit(["serve", root]);
    const urls = urlsIn(await (await fetch(server.origin)).text());
    assertLoaded(server, false);
    for (const url of urls) {
      const bytes = await (await fetch(server.origin + url)).bytes();
      assert.equal((await sharp(bytes).metadata()).width, 60);
    }
    assertLoaded(server, !command);
  }
});

Deno.test("options choose the widths, formats and sizes, and bad ones are refused", async () => {
  const site = { "index.md": "![](a.jpg)", "a.jpg": PHOTO };
  const { get } = await openSite({
    ...site,
    "slinkit.config.js": withOptions({ widths: [200, 100], formats: ["webp"], sizes: "9em" }),
  });
  const html = await get("/");
  assert.deepEqual(html.match(/\d+\.(avif|webp|jpeg)/g), ["100.webp", "200.webp", "200.jpeg"]);
  assert.match(html, /sizes="9em".*width="200" height="20"/);
  for (const bad of [{ widths: [] }, { widths: ["wide"] }, { formats: ["bmp"] }]) {
    const errors = await exportErrors({ ...site, "slinkit.config.js": withOptions(bad) });
    assert.match(errors, /slinkit\.config\.js.*The image (widths|formats)/);
  }
});

Deno.test("a page can opt out, and a site's own image shortcode wins", async () => {
  const { get } = await openSite({
    "slinkit.config.js":
      `export default (config) => void config.addShortcode("image", () => "mine")`,
    "index.md": "---\nresponsiveImages: false\n---\n![](a.png) {% image %}",
    "a.png": SMALL,
  });
  assert.equal(await get("/"), '<p><img src="a.png" alt=""> mine</p>\n');
});
