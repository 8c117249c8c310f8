import assert from "node:assert/strict";
import { join } from "node:path";
import { slinkit, startSlinkit } from "../../support/cli.ts";
import { serve } from "../../support/hosts.ts";
import { readTree, writeSite } from "../../support/sites.ts";
import { until } from "../../support/until.ts";

Deno.test("a broken page is a bare 500, logged once, and the others keep working", async () => {
  await using server = await startSlinkit([
    "serve",
    writeSite({
      "index.md": "Fine",
      "bad.pug": "p\n  = secretName.field",
      "stray.pug":
        "- Promise.reject(new Error('stray')); setTimeout(() => { throw Error('late') })",
    }),
  ]);
  for (let i = 0; i < 3; i++) {
    const response = await fetch(`${server.origin}/bad/`);
    assert.equal(response.status, 500);
    assert.equal(response.headers.get("cache-control"), "no-store");
    assert.doesNotMatch(await response.text(), /bad|field|pug/);
  }
  await (await fetch(`${server.origin}/stray/`)).text();
  await until(() => server.output().includes("stray") && server.output().includes("late"));
  assert.equal(await (await fetch(server.origin)).text(), "<p>Fine</p>\n");
  assert.equal(server.output().match(/bad\.pug:2/g).length, 1);
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  Deno.test(`${signal} finishes the requests in flight`, async () => {
    const root = writeSite({
      "slinkit.config.js": `export default (config) => config.addShortcode("slow", () => {
        console.log("rendering");
        return new Promise((resolve) =>
          Deno.addSignalListener("${signal}", () => setTimeout(resolve, 100, "done")));
      })`,
      "index.pug": "p= slow()",
    });
    await using server = await startSlinkit(["serve", root]);
    const body = fetch(server.origin).then((response) => response.text());
    await until(() => server.output().includes("rendering"));
    const status = server.stop(signal);
    assert.equal(await body, "<p>done</p>");
    assert.equal((await status).code, 0);
  });
}

Deno.test("a mistake on the command line gets one line and a non-zero exit", async () => {
  await using taken = serve(() => new Response());
  const { port } = new URL(taken.origin);
  const cwd = writeSite({ "index.md": "" });
  for (
    const [args, message] of [
      [["serve", "--host=127.0.0.1", "--port", port], /^Port \d+ is in use/],
      [["export", "nowhere"], /no site folder at .*nowhere/],
      [["export", "--prot=1"], /export has no flag --prot/],
      [["export", "--output"], /--output needs a value/],
      [["serve", "--port=http"], /"http" is not a port/],
      [["exprot"], /no command "exprot"/],
    ]
  ) {
    const { code, stderr } = await slinkit(args, { cwd });
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.equal(stderr.trim().split("\n").length, 1);
  }
});

Deno.test("--help lists the commands, and --version gives the package's", async () => {
  assert.match((await slinkit(["--help"])).stdout, /init DIR[^]*dev[^]*export[^]*--pathprefix/);
  const { version } = JSON.parse(
    Deno.readTextFileSync(new URL("../../../package.json", import.meta.url)),
  );
  assert.equal((await slinkit(["--version"])).stdout, `slinkit ${version}\n`);
});

Deno.test("paths are relative to where the command was typed, and site code runs in SITE", async () => {
  const cwd = writeSite({
    "site/_data/here.js":
      "export default () => Deno.readTextFileSync('note.txt') + process.env.MOOD",
    "site/note.txt": "inside, ",
    "site/.env": "MOOD=glad",
    "site/index.pug": "p= here",
  });
  const { stdout } = await slinkit(["export", "site", "--output", "out"], { cwd });
  assert.match(stdout, /^Exported 1 page \(\d+ files\) to out in [\d.]+ s\n$/);
  assert.equal(readTree(join(cwd, "out"))["index.html"], "<p>inside, glad</p>");
});

Deno.test("SITE defaults to content/ only where there is no config file", async () => {
  const cwd = writeSite({ "content/index.md": "Inner", "index.md": "Outer" });
  assert.equal((await slinkit(["export", "--quiet"], { cwd })).stdout, "");
  assert.match(readTree(cwd)["content/_site/index.html"], /Inner/);
  writeSite({ "slinkit.config.js": "export default () => { }", ".eleventyignore": "content" }, cwd);
  await slinkit(["export"], { cwd });
  assert.match(readTree(cwd)["_site/index.html"], /Outer/);
});
