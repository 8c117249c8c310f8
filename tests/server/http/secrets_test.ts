/** Puts a secret in guarded pages and their files, and looks for it as an anonymous visitor would. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import sharp from "sharp";
import { listFiles } from "../../../render/base/list_files.ts";
import { config, page } from "../../support/pages.ts";
import { seeded } from "../../support/random.ts";
import { exported, openSite, writeSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";

const SEEDS = Number(Deno.env.get("SECRET_SEEDS") ?? 6);
const SECRET = "xyzzysecret";
const KEY = { headers: { key: "1" } };
const GUARD = `(c, next) => c.req.header("key") ? next() : c.text("No", 401)`;

/** A resized photo keeps no text, so a secret one is known by its width. */
const SECRET_WIDTH = 13;
const photo = (width) =>
  sharp({ create: { width, height: 5, channels: 3, background: "red" } }).png().toBuffer();
const [SECRET_PHOTO, OPEN_PHOTO] = [await photo(SECRET_WIDTH), await photo(8)];
const drawing = (text) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><text>${text}</text></svg>`;

async function holdsSecret(bytes) {
  const body = Buffer.from(bytes);
  const plain = body[0] === 0x1f && body[1] === 0x8b ? gunzipSync(body) : body;
  if (plain.includes(SECRET)) return true;
  if (body.length === 0) return false;
  return (await sharp(body).metadata().catch(() => ({}))).width === SECRET_WIDTH;
}

function generate(random) {
  const area = random.pick(["members", "a/private", "für-uns"]);
  const isDeclared = random.chance(0.7);
  const folder = random.pick([area, "posts", "notes/old"]);
  const files = {
    ...LAYOUTS,
    "_data/site.yaml": "url: https://example.com",
    "index.md": page({ title: "Home" }, "![Open](open.png) [Pick](/pick/)"),
    "open.png": OPEN_PHOTO,
    "pick.njk": page({ dynamic: true }, '{% image request.query.src or "/open.png", "" %}'),
    [`${folder}/photo.png`]: SECRET_PHOTO,
    [`${folder}/plan.svg`]: drawing(SECRET),
    [`${folder}/report.txt`]: SECRET,
    [`${area}/unused.svg`]: drawing(`${SECRET} too`),
    [`${area}/copied.txt`]: SECRET,
  };
  const urls = [];
  for (let index = 0; index <= 1 + random.int(3); index++) {
    urls.push(`/${area}/${index}/`);
    files[`${folder}/${index}.md`] = page(
      {
        title: SECRET,
        tags: "posts",
        permalink: urls.at(-1),
        ...random.chance(0.5) && { layout: "blog" },
      },
      `${
        `${SECRET} is in every guarded page. `.repeat(20)
      }\n\n![A](photo.png) ![B](plan.svg) [C](report.txt)`,
    );
    files[`open/${index}.md`] = page({ title: "Open", tags: "posts" }, "Anyone may read this.");
  }
  const steps = [
    `config.addPassthroughCopy("${area}/copied.txt");`,
    isDeclared
      ? `config.addGuard("/${area}/*", ${GUARD});`
      : `config.amendServer(async (app) => { await 0; app.use("/${area}/*", ${GUARD}); });
        config.setServerOrigin("https://app.example.com");`,
    ...["feed", "sitemap", "search"].filter(() => random.chance(0.6)).map((it) =>
      `config.addPlugin(all.${it});`
    ),
    ...[["cors", "cors"], ["etag", "etag"], ["secure-headers", "secureHeaders"]].filter(() =>
      random.chance(0.4)
    )
      .map(([name, make]) =>
        `config.addMiddleware("*", (await import("${
          import.meta.resolve(`hono/${name}`)
        }")).${make}());`
      ),
  ];
  const shuffled = steps.map((it) => [random.int(100), it]).sort(([a], [b]) => a - b).map((
    [, it],
  ) => it);
  files["slinkit.config.js"] = `import * as all from "slinkit";
    export default async (config) => { ${shuffled.join("\n")} };`;
  return { files, urls, pathPrefix: random.pick(["/", "/docs/", "/a/b/"]) };
}

const urlsIn = (text) => text.match(/(?<=["\s,])\/[^\s"'\\<>,]+/g) ?? [];

for (let seed = 1; seed <= SEEDS; seed++) {
  Deno.test(`no anonymous visitor finds a guarded secret, served or exported (seed ${seed})`, async () => {
    const { files, urls, pathPrefix } = generate(seeded(seed));
    const root = writeSite(files);
    const { output } = await exported(root, { pathPrefix, quiet: true });
    const written = listFiles(output);
    for (const path of written) {
      assert.ok(!await holdsSecret(readFileSync(join(output, path))), path);
    }

    // The visitor knows every URL that a member sees, every source's path and every exported file.
    const { app } = await openSite(root, { pathPrefix });
    const prefixed = (path) => encodeURI(pathPrefix + path.replace(/^\//, ""));
    const known = new Set([...urls, ...written, ...Object.keys(files)].map(prefixed));
    let found = 0;
    for (const url of urls) {
      known.add(prefixed(`_slinkit/page${url.slice(0, -1)}.json`));
      const html = await (await app.request(prefixed(url), KEY)).text();
      for (const link of urlsIn(html.match(/<main.*<\/main>/s)[0])) {
        known.add(link);
        // Another instance, which has rendered nothing yet, has the file for a member too.
        const from = found === 0 ? (await openSite(root, { pathPrefix })).app : app;
        const response = await from.request(link, KEY);
        assert.ok(await holdsSecret(await response.bytes()), link);
        assert.match(response.headers.get("cache-control"), /^private/);
        found++;
      }
    }
    assert.ok(found >= 3 * urls.length);
    for (const source of Object.keys(files).filter((it) => /\.(png|svg)$/.test(it))) {
      known.add(`${prefixed("pick/")}?src=${encodeURIComponent(`/${source}`)}`);
    }
    for (const url of known) {
      const bytes = await (await app.request(url)).bytes();
      assert.ok(!await holdsSecret(bytes), url);
      for (const link of urlsIn(new TextDecoder().decode(bytes))) known.add(link);
    }
  });
}

Deno.test("a per-request page may show any image but those of another guard", async () => {
  const pick = (path) => page({ dynamic: { path } }, '{% image request.query.src, "" %}');
  const { app, get, warnings } = await openSite({
    "pick.njk": pick("/pick/"),
    "own.njk": pick("/members/:id/"),
    "members/page.md": "![A](/art/theirs.svg) ![B](/art/both.svg)",
    "admin/page.md": "![A](/art/admin.svg)",
    "z.md": "![B](/art/both.svg)",
    ...Object.fromEntries(
      ["free", "both", "theirs", "admin"].map((it) => [`art/${it}.svg`, drawing(it)]),
    ),
    ...config(`config.addGuard("/members/*", ${GUARD}); config.addGuard("/admin/*", ${GUARD});`),
  });
  async function shown(url, init) {
    const names = [];
    for (const name of ["free", "both", "theirs", "admin"]) {
      const [, src] = /src="([^"]+)"/.exec(await get(`${url}?src=/art/${name}.svg`, KEY));
      if ((await app.request(src, init)).ok) names.push(name);
    }
    return names;
  }
  assert.deepEqual(await shown("/pick/"), ["free", "both"]);
  assert.deepEqual(await shown("/members/7/", KEY), ["free", "both", "theirs"]);
  assert.deepEqual(await shown("/members/7/"), []);
  assert.match(warnings.join(), /art\/theirs.svg: .*behind a guard/);
});

Deno.test("middleware that guards one URL of a pattern guards that page's images", async () => {
  const { app, get } = await openSite({
    "item.njk": page(
      { dynamic: { path: "/item/:id/" } },
      '{% image "/art/" + request.params.id + ".svg", "" %}',
    ),
    "art/open.svg": drawing("open"),
    "art/closed.svg": drawing(SECRET),
    ...config(`config.amendServer((app) => { app.use("/item/closed/*", ${GUARD}); });`),
  });
  const imageOf = async (url) => /src="([^"]+)"/.exec(await get(url, KEY))[1];
  const [open, closed] = [await imageOf("/item/open/"), await imageOf("/item/closed/")];
  assert.match(await get(open), /open/);
  assert.equal((await app.request(closed)).status, 401);
  assert.match(await get(closed, KEY), new RegExp(SECRET));
});

Deno.test("an export leaves out the scripts that only guarded pages load", async () => {
  const { files } = await exported({
    ...LAYOUTS,
    "_layouts/index.mjs": 'console.log("for everyone");',
    "_layouts/blog.mjs": `console.log("${SECRET} of a layout");`,
    "index.md": "Home",
    "members/a.md": page({ layout: "blog" }),
    "members/a.mjs": `console.log("${SECRET} of a page");`,
    "item.md": page({ dynamic: { path: "/members/:id/" } }),
    "item.mjs": `console.log("${SECRET} of a per-request page");`,
    ...config(`config.addGuard("/members/*", ${GUARD});`),
  }, { pathPrefix: "/für/" });
  assert.match(Object.values(files).join(), /for everyone/);
  assert.deepEqual(Object.keys(files).filter((path) => files[path].includes(SECRET)), []);
});
