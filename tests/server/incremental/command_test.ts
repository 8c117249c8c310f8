import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { slinkit } from "../../support/cli.ts";
import { readTree, writeSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";
import { post, posts } from "./reexport.ts";

async function exportIn(root, ...flags) {
  const result = await slinkit(["export", ...flags], { cwd: root });
  return { ...result, files: readTree(join(root, "_site")) };
}

Deno.test("a change to a module that the config imports renders everything, and says so", async () => {
  const root = writeSite({
    ...posts(2, () => "{{ title | mark }}"),
    "mark.json": '"old"',
    "slinkit.config.js": `
      import mark from "./mark.json" with { type: "json" };
      export default (config) => config.addFilter("mark", function (text) { return this.page.url + mark; });`,
  });
  await exportIn(root, "--incremental");
  assert.match((await exportIn(root, "--incremental")).stdout, /Rendered 0 pages and kept 2\n/);
  writeSite({ "mark.json": '"new"' }, root);
  const { stdout, files } = await exportIn(root, "--incremental");
  assert.match(stdout, /Rendered 2 pages and kept 0: mark.json changed/);
  assert.match(files["posts/2/index.html"], /new/);
});

Deno.test("a file that is read by a function imported by name is seen", async () => {
  const root = writeSite({
    ...posts(2, () => "{% note %}"),
    "note.txt": "old",
    "slinkit.config.js": `
      import { readFile } from "node:fs/promises";
      export default (config) => config.addShortcode("note", async function () {
        return this.page.url + await readFile("note.txt");
      });`,
  });
  await exportIn(root, "--incremental");
  writeSite({ "note.txt": "new" }, root);
  assert.match((await exportIn(root, "--incremental")).files["posts/2/index.html"], /new/);
});

Deno.test("an edit that makes a page change shared data starts the export again", async () => {
  const root = writeSite({
    "_data/menu.json": '[{ "n": 0 }]',
    "a.pug": "= menu.length",
    "b.pug": "= menu[0].n",
  });
  await exportIn(root, "--incremental");
  writeSite({ "a.pug": "- menu[0].n++" }, root);
  const { stderr, files } = await exportIn(root, "--incremental");
  assert.match(stderr, /Starting again/);
  assert.equal(files["b/index.html"], "1");
});

/** The first page waits until the other thread has rendered, so that both surely have a part. */
const threaded = (more = "") => ({
  ...LAYOUTS,
  ...posts(12),
  "list.njk": "{% for it in collections.post %}{{ it.content }}{% endfor %}",
  "slinkit.config.js": `
    import { appendFileSync, existsSync } from "node:fs";
    import { isMainThread as isMain } from "node:worker_threads";
    export default (config) => {
      for (const name of ["before", "after"]) config.on("eleventy." + name, () => console.log(name));
      config.addTransform("meet", async function (html) {
        if (!isMain) appendFileSync(this.url === "/posts/3/" ? "met.log" : "other.log", this.url);
        while (isMain && Deno.args.includes("--jobs=2") && !Deno.args.includes("--jobs=1") && !existsSync("met.log")) {
          await new Promise((resolve) => setTimeout(resolve, 10));
        }
        return html;
      });
      ${more}
    };`,
});

async function bothWays(files, ...flags) {
  const root = writeSite(files);
  const one = await exportIn(root);
  rmSync(join(root, "_site"), { recursive: true, force: true });
  const two = await exportIn(root, "--jobs=2", ...flags);
  assert.deepEqual([two.files, two.stderr, two.code], [one.files, one.stderr, one.code]);
  return { root, ...two };
}

Deno.test("two threads give the bytes and the warnings of one, and events fire once", async () => {
  const files = { ...threaded(), "posts/8.md": post(8, { body: "[Gone](gone.md)" }) };
  const { root, stdout, stderr } = await bothWays(files, "--incremental");
  assert.match(stdout, /^before\nafter\nExported 13 pages/);
  assert.match(stderr, /gone.md leads nowhere/);
  assert.match(readFileSync(join(root, "other.log"), "utf8"), /posts\/9/);
});

Deno.test("two threads report the errors of one", async () => {
  const broken = (n) => ({ [`posts/${n}.md`]: post(n, { body: "{% nonsense %}" }) });
  const { stderr } = await bothWays({ ...threaded(), ...broken(1), ...broken(8) });
  assert.match(stderr, /posts\/1.md.*posts\/8.md.*2 errors/s);
});

Deno.test("pages from a thread whose code is in another state are not used", async () => {
  await bothWays(threaded('let n = 0; config.addTransform("count", (html) => html + ++n);'));
});

Deno.test("an Eleventy site's export waits for what a thread left running, and then ends", async () => {
  const { "slinkit.config.js": config, ...files } = threaded(`
    config.addTransform("late", function (html) {
      if (this.url === "/posts/9/") setTimeout(() => Deno.writeTextFileSync("_site/late.txt", ""), 1500);
      return html;
    });`);
  assert.ok("late.txt" in (await bothWays({ ...files, "eleventy.config.js": config })).files);
});

Deno.test("--jobs takes a number", async () => {
  const { code, stderr } = await slinkit(["export", writeSite({}), "--jobs", "many"]);
  assert.equal(code, 1);
  assert.match(stderr, /"many" is not a number of threads/);
});
