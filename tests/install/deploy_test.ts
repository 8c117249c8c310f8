/** The checkout and an upgraded starter, on the oldest Deno that Deno Deploy may have. */

import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { slinkit, watchServer } from "../support/cli.ts";
import { freshCheckout, run, start } from "../support/programs.ts";
import { readTree, writeSite } from "../support/sites.ts";
import { cloneOf, commit, deploy, env, FLOOR } from "./hosts.ts";
import { sourceOf } from "./releases.ts";

const SCRIPT = `import { createApp, loadSite } from "slinkit";
  import { HtmlBasePlugin } from "@11ty/eleventy";
  const response = await createApp(await loadSite(Deno.args[0])).request("/");
  console.log(typeof HtmlBasePlugin, await response.text());`;

/** Runs a program of the user's own from a folder, with nothing in Deno's cache. */
async function runScript(cwd, site) {
  writeFileSync(join(cwd, "own.js"), SCRIPT);
  const line = [join(FLOOR, "deno"), "run", "-A", "own.js", site];
  const child = start(line, { cwd, env: { ...env, DENO_DIR: writeSite({}) } });
  const hung = setTimeout(() => child.kill(), 60_000);
  const { stdout, stderr } = await child.output();
  clearTimeout(hung);
  const [out, error] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.match(out, /^function <!DOCTYPE html>[^]*data-page="index"/im, error);
}

Deno.test("two instances of the checkout serve each other's pages, with no compiler or write", async () => {
  const cwd = await freshCheckout();
  await deploy(cwd);
  await runScript(cwd, "content");
});

Deno.test("a starter of the first release runs as it is, and after an upgrade", async () => {
  const [release, cwd] = [await sourceOf("1468c05"), writeSite({})];
  await run([Deno.execPath(), "run", "-A", "main.ts", "init", cwd], { cwd: release });
  const config = readFileSync(join(cwd, "deno.json"), "utf8")
    .replace(
      '"tasks": {',
      '"tasks": {\n    "mine": "deno run -A vendor/slinkit/main.ts export --output=_mine",',
    )
    .replace('"imports": {', '"imports": {\n    "word": "./_word.ts",');
  writeSite({
    "deno.json": config,
    "_word.ts": 'export default "plum";',
    "_data/word.ts": 'export { default } from "../_word.ts";',
    "mine.md": "---\ntitle: Mine\n---\nMy {{ word }}",
  }, cwd);
  const task = (name) => run([Deno.execPath(), "task", name], { cwd });
  const mine = (folder) => assert.match(readTree(join(cwd, folder))["mine/index.html"], /My plum/);

  // By this release, before the site's own copy has its packages, and then by that copy.
  const installed = await slinkit(["export", "--output=_installed"], { cwd });
  assert.equal(installed.code, 0, installed.stderr);
  mine("_installed");
  await task("export");
  mine("_site");

  const { stdout, stderr } = await slinkit(["upgrade"], { cwd });
  assert.match(stdout, /^Replaced vendor\/slinkit.*\nChanged deno\.json: /, stderr);
  writeSite({ "_data/word.ts": 'export { default } from "word";' }, cwd);
  await task("deps");
  await task("mine");
  mine("_mine");
  await run([Deno.execPath(), "check", "slinkit.config.ts"], { cwd });
  await commit(cwd);
  const clone = await cloneOf(cwd);
  assert.match((await deploy(clone, ["", "/mine"]))["/mine/"], /My plum/);
  await runScript(clone, ".");
});

Deno.test("a starter of release ebb718c works after an upgrade, with its .slinkit/", async () => {
  const cwd = writeSite({});
  const deno = (...args) => run([Deno.execPath(), ...args], { cwd });
  await run([Deno.execPath(), "task", "init", cwd], { cwd: await sourceOf("ebb718c") });
  const post = (title) => `---\ntitle: ${title}\ndate: 2026-01-01\n---\n${title} words`;
  writeSite({ "blog/kept.md": post("Kept"), "blog/gone.md": post("Gone") }, cwd);
  await deno("task", "export", "--incremental");
  await deno("task", "build");
  const pages = () => Object.keys(readTree(join(cwd, "_site"))).filter((it) => /\.html$/.test(it));
  const [pagesBefore, stored] = [pages(), readTree(join(cwd, ".slinkit"))];
  assert.ok(pagesBefore.includes("blog/gone/index.html") && stored["build.json"]);

  const { stdout, stderr } = await slinkit(["upgrade"], { cwd });
  assert.match(
    stdout,
    /^Replaced vendor\/slinkit.*\nChanged deno\.json: .*slinkit\/plugin/,
    stderr,
  );
  assert.partialDeepStrictEqual(readTree(join(cwd, ".slinkit")), stored);
  await deno("install");
  {
    // The server starts from the old build.json.
    const serve = [Deno.execPath(), "run", "-A", "vendor/slinkit/main.ts", "serve"];
    const local = { PORT: "0", SLINKIT_HOST: "127.0.0.1" };
    await using server = await watchServer(start(serve, { cwd, env: local }));
    assert.match(await (await fetch(`${server.origin}/blog/kept/`)).text(), /Kept words/);
  }

  // Only the old export record says that this page's file may be removed.
  rmSync(join(cwd, "blog/gone.md"));
  writeSite({
    "_data/word.ts": `import { escapeHtml } from "slinkit/plugin";
      export default escapeHtml("<plum>") satisfies string;`,
    "blog/kept.md": `${post("Kept")} {{ word }}`,
  }, cwd);
  await deno("check", "slinkit.config.ts", "_data/word.ts");
  await deno("task", "export", "--incremental");
  assert.deepEqual(pages(), pagesBefore.filter((it) => it !== "blog/gone/index.html"));
  assert.match(readTree(join(cwd, "_site"))["blog/kept/index.html"], /Kept words &lt;plum&gt;/);
});
