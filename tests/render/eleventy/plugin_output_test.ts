import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { PACKAGES } from "../../oracle/fixtures.ts";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { serve } from "../../support/hosts.ts";
import { readTree, writeSite } from "../../support/sites.ts";

function siteWithPackages(files) {
  const root = writeSite(files);
  symlinkSync(PACKAGES, join(root, "node_modules"), "junction");
  return root;
}

/** The listener reads the exported page, and returns before it has filled its own file. */
const SEARCH_SITE = {
  "eleventy.config.mjs": `
    import { writeFileSync } from "node:fs";
    import { readFile, writeFile } from "node:fs/promises";
    export default (config) => config.on("eleventy.after", ({ dir, results }) => {
      writeFileSync(dir.output + "/search.json", "");
      setTimeout(async () => {
        const html = await readFile(dir.output + "/index.html", "utf8");
        await writeFile(dir.output + "/search.json", JSON.stringify([html, results[0].url]));
      }, 50);
    });`,
  "index.html": "words",
};

Deno.test("an export waits for work that eleventy.after left running", async () => {
  const root = writeSite(SEARCH_SITE);
  assert.equal((await slinkit(["export", root])).code, 0);
  assert.equal(readTree(join(root, "_site"))["search.json"], '["words","/"]');
});

async function imageSite() {
  const create = { width: 64, height: 32, channels: 3, background: "red" };
  return siteWithPackages({
    "eleventy.config.mjs": `
      import Image, { eleventyImageTransformPlugin } from "@11ty/eleventy-img";
      export default function (config) {
        config.addPlugin(eleventyImageTransformPlugin, { formats: ["webp"], widths: [32] });
        config.addShortcode("small", async (file) => {
          const { jpeg } = await Image(file, { formats: ["jpeg"], widths: [16], outputDir: "_site/img/" });
          return '<img eleventy:ignore alt="" src="' + jpeg[0].url + '">';
        });
      }`,
    "post.md": '![A picture](./red.png) {% small "red.png" %}',
    "red.png": await sharp({ create }).png().toBuffer(),
  });
}

const sources = (html) =>
  Array.from(html.matchAll(/ src="(.*?)"/g), (match) => match[1].replaceAll("&amp;", "&"))
    .filter((src) => !src.startsWith("/_slinkit/"));

async function describeImage(source) {
  const { format, width } = await sharp(source).metadata();
  return `${format} ${width}`;
}

Deno.test("eleventy-img's transform and shortcodes export, and again over that export", async () => {
  const root = await imageSite();
  for (const _run of [1, 2]) {
    const { code, stderr } = await slinkit(["export", root]);
    assert.equal(code, 0, stderr);
    const output = join(root, "_site");
    const files = sources(readTree(output)["post/index.html"]).map((src) => join(output, src));
    assert.deepEqual(await Promise.all(files.map(describeImage)), ["webp 32", "jpeg 16"]);
  }
});

for (const command of ["serve", "dev"]) {
  Deno.test(`${command} has the files that eleventy.after makes`, async () => {
    const root = writeSite(SEARCH_SITE);
    await using server = await startSlinkit([command, root]);
    assert.match(await (await fetch(server.origin)).text(), /^words/);
    assert.equal(existsSync(join(root, "_site")), false);
    assert.deepEqual(await (await fetch(`${server.origin}/search.json`)).json(), ["words", "/"]);
  });

  Deno.test(`${command} has eleventy-img's images, with no export`, async () => {
    const root = await imageSite();
    await using server = await startSlinkit([command, root]);
    const urls = sources(await (await fetch(`${server.origin}/post/`)).text());
    const images = urls.map(async (url) =>
      describeImage(Buffer.from(await (await fetch(server.origin + url)).arrayBuffer()))
    );
    assert.deepEqual(await Promise.all(images), ["webp 32", "jpeg 16"]);
    assert.ok(!readdirSync(join(root, "_site"), { recursive: true }).includes("post/index.html"));

    // That handler fetches any URL that it is given, so only dev may have it.
    const onRequest = await fetch(`${server.origin}/.11ty/image/?src=red.png&width=8&format=png`);
    await onRequest.body.cancel();
    assert.equal(onRequest.status, command === "dev" ? 200 : 404);
  });
}

Deno.test("eleventy-fetch gets data once, and then has it in its cache", async () => {
  let requests = 0;
  await using api = serve(() => Response.json({ count: ++requests }));
  const root = siteWithPackages({
    "eleventy.config.mjs": "export default () => {};",
    "_data/stats.mjs": `
      import Fetch from "@11ty/eleventy-fetch";
      export default () => Fetch("${api.origin}/stats", { duration: "1d", type: "json" });`,
    "index.html": "{{ stats.count }}",
  });
  for (const _run of [1, 2]) {
    const { code, stderr } = await slinkit(["export", root]);
    assert.equal(code, 0, stderr);
    assert.deepEqual(readTree(join(root, "_site")), { "index.html": "1" });
  }
});

Deno.test("a shortcode can write into the output folder of a copy", async () => {
  const root = writeSite({
    "eleventy.config.mjs": `
      import { writeFileSync } from "node:fs";
      export default function (config) {
        config.addPassthroughCopy("images");
        config.addShortcode("small", () => writeFileSync("_site/images/small.txt", "small") ?? "");
      }`,
    "images/large.txt": "large",
    "index.njk": "{% small %}",
  });
  {
    await using dev = await startSlinkit(["dev", root]);
    await (await fetch(dev.origin)).text();
    assert.equal(await (await fetch(`${dev.origin}/images/small.txt`)).text(), "small");
  }
  rmSync(join(root, "_site"), { recursive: true });
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(readTree(join(root, "_site/images")), {
    "large.txt": "large",
    "small.txt": "small",
  });
});

Deno.test("an export still waits for it once the site has added the preset", async () => {
  const config = SEARCH_SITE["eleventy.config.mjs"]
    .replace("(config) => config.on", "(config) => void config.addPlugin(preset) ?? config.on");
  const root = writeSite({
    ...SEARCH_SITE,
    "eleventy.config.mjs": `import { preset } from "slinkit";${config}`,
  });
  assert.equal((await slinkit(["export", root])).code, 0);
  assert.equal(readTree(join(root, "_site"))["search.json"], '["words","/"]');
});

Deno.test("under dev a site's libraries see no browser's worker", async () => {
  const root = siteWithPackages({
    "eleventy.config.mjs": `
      import highlight from "@11ty/eleventy-plugin-syntaxhighlight";
      export default (config) => config.addPlugin(highlight);`,
    "index.11ty.js": "export default () => `${typeof WorkerGlobalScope} ${typeof location}`;",
  });
  await using server = await startSlinkit(["dev", root]);
  assert.match(await (await fetch(server.origin)).text(), /^undefined undefined/);
  assert.doesNotMatch(server.output(), /not valid JSON/);
});
