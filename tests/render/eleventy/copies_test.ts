import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { exported, openSite, writeSite } from "../../support/sites.ts";

const empty = (paths) => Object.fromEntries(paths.map((path) => [path, "{}"]));
const withConfig = (body) => ({ "eleventy.config.mjs": `export default (config) => { ${body} }` });

function withLinks(files, links) {
  const root = writeSite(files);
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(target, join(root, path));
  }
  return root;
}

async function routesOf(files) {
  const { site, warnings } = await openSite(files);
  return { paths: [...site.routes.keys()].sort(), warnings };
}

Deno.test("what editors and file managers leave is neither page nor copy", async () => {
  const junk = [
    ".DS_Store",
    "Thumbs.db",
    "._a.md",
    "a.md~",
    ".a.md.swp",
    ".#a.md",
    "#a.md#",
    "a.md.bak",
  ];
  const { paths } = await routesOf(empty(
    [...junk, ...junk.map((name) => `assets/${name}`), "LOUD.MD", "assets/a.css"],
  ));
  assert.deepEqual(paths, ["LOUD/index.html", "assets/a.css"]);
});

Deno.test("no form of copy publishes .env or .git", async () => {
  const secrets = [".env", ".env.local", ".git/config", "public/.env", "public/sub/.git/HEAD"];
  for (const copy of ['"."', '"**/*"', '"public"', '"public/.*"', '".env"', '{ ".git": "g" }']) {
    const { paths } = await routesOf({
      ...withConfig(`config.addPassthroughCopy(${copy}).addPassthroughCopy("public/.htaccess");`),
      ...empty([...secrets, "public/.htaccess"]),
    });
    assert.ok(paths.includes("public/.htaccess"));
    assert.deepEqual(paths.filter((path) => /\.env|\.git|^g\//.test(path)), [], copy);
  }
});

Deno.test("a link in a copied folder leads neither out of the site nor to its sources", async () => {
  const outside = writeSite({ "secret.txt": "secret" });
  const root = withLinks({
    ...empty([
      "_data/keys.json",
      "_includes/a.txt",
      "post.md",
      ".env",
      "pictures/a.png",
      "assets/a.js",
    ]),
    "slinkit.config.js": "export default () => {};",
  }, {
    "assets/file.txt": join(outside, "secret.txt"),
    "assets/folder": outside,
    "assets/data": "../_data",
    "assets/includes": "../_includes",
    "assets/config.txt": "../slinkit.config.js",
    "assets/post.txt": "../post.md",
    "assets/env.txt": "../.env",
    "assets/root": "..",
    "assets/broken": "nowhere",
    "assets/alias.js": "a.js",
    "assets/pictures": "../pictures",
  });
  const { paths, warnings } = await routesOf(root);
  assert.deepEqual(paths, [
    "assets/a.js",
    "assets/alias.js",
    "assets/pictures/a.png",
    "post/index.html",
  ]);
  assert.match(
    warnings.join("\n"),
    /assets\/file.txt: This is not copied: a link leads out of the site/,
  );
  assert.match(warnings.join("\n"), /assets\/data\/keys.json: .*sources, data or config/);
});

Deno.test("a copied folder that is itself such a link is not copied", async () => {
  for (const target of [writeSite({ "a.txt": "" }), "_data"]) {
    const { paths } = await routesOf(withLinks({ "_data/a.json": "{}" }, { assets: target }));
    assert.deepEqual(paths, []);
  }
});

Deno.test("a glob over the whole site follows no link to its data", async () => {
  const files = {
    ...withConfig('config.addPassthroughCopy("**/*.png");'),
    ...empty(["_data/a.json", "b.png"]),
  };
  assert.deepEqual((await routesOf(withLinks(files, { "a.png": "_data/a.json" }))).paths, [
    "b.png",
  ]);
});

Deno.test("linked packages, and folders outside the site that the config names, are copied", async () => {
  const store = writeSite({ "a.css": "" });
  const body = `config.addPassthroughCopy({ "node_modules/theme": "theme", ${
    JSON.stringify(store)
  }: "shared" });`;
  const { paths } = await routesOf(withLinks(withConfig(body), { "node_modules/theme": store }));
  assert.deepEqual(paths, ["shared/a.css", "theme/a.css"]);
});

Deno.test("a page can't publish a secret by referring to it", async () => {
  const files = {
    ...withConfig(
      'config.addPassthroughCopy("**/*", { mode: "html-relative", copyOptions: { dot: true } });',
    ),
    "index.html": '<img src=".env"><img src="out.png"><img src="my%20own.png?v=1">',
    ...empty([".env", "my own.png"]),
  };
  const root = withLinks(files, { "out.png": join(writeSite({ a: "" }), "a") });
  assert.deepEqual(Object.keys((await exported(root)).files), ["index.html", "my own.png"]);
});

Deno.test("a file goes into a target that is a folder", async () => {
  const body =
    'config.addPassthroughCopy({ "a.js": "js", "b.js": "js/", "c.js": "/", "d.js": "CNAME" });';
  const { paths } = await routesOf({
    ...withConfig(body),
    ...empty(["a.js", "b.js", "c.js", "d.js"]),
  });
  assert.deepEqual(paths, ["CNAME", "c.js", "js/a.js", "js/b.js"]);
});

Deno.test("two files with one target, and a list of paths, are warned of", async () => {
  const body =
    'config.addPassthroughCopy({ "a.js": "x.js", "b.js": "x.js" }).addPassthroughCopy(["a.js"]);';
  const { warnings } = await routesOf({ ...withConfig(body), ...empty(["a.js", "b.js"]) });
  assert.match(
    warnings[0],
    /^eleventy.config.mjs:1:\d+: addPassthroughCopy copies nothing for a list/,
  );
  assert.equal(warnings[1], "b.js: This replaces a.js, which is also copied to /x.js.");
});
