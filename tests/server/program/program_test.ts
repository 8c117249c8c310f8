/** Slinkit's bundle of itself. Each test that changes it has its own copy of the source. */

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as library from "../../../mod.ts";
import * as eleventy from "../../../render/eleventy/mod.ts";
import { sourceFiles } from "../../../server/package/package_files.ts";
import { slinkit, watchServer } from "../../support/cli.ts";
import { run, start } from "../../support/programs.ts";
import { CHECKOUT, readTree, writeSite } from "../../support/sites.ts";

/** Its one page says whether the config was called from the program or from the source. */
const TELLING = {
  "slinkit.config.js": `export default function (config) {
    config.addGlobalData("from", new Error().stack.includes("program.js") ? "program" : "source");
  }`,
  "index.liquid": "{{ from }} {{ 'A b' | slugify }}",
};

function copyOfSlinkit() {
  const home = writeSite({});
  const past = new Date(2020, 0, 1);
  for (const path of [...sourceFiles(), "deno.json", "deno.lock", "package.json"]) {
    fs.cpSync(join(CHECKOUT, path), join(home, path));
    fs.utimesSync(join(home, path), past, past);
  }
  fs.symlinkSync(join(CHECKOUT, "node_modules"), join(home, "node_modules"));
  return home;
}

const line = (home, ...args) => [Deno.execPath(), "run", "-A", join(home, "main.ts"), ...args];

async function exportWith(home, ...flags) {
  const cwd = writeSite(TELLING);
  await run(line(home, "export", ...flags), { cwd });
  return readTree(join(cwd, "_site"))["index.html"];
}

async function serveWith(home, command = ["serve"]) {
  const args = line(home, ...command, "--port=0", "--host=127.0.0.1");
  await using server = await watchServer(start(args, { cwd: writeSite(TELLING) }));
  return await (await fetch(server.origin)).text();
}

function edit(file, change) {
  fs.writeFileSync(file, change(fs.readFileSync(file, "latin1")), "latin1");
}

Deno.test("the program is made once, and is used only while it is sound and current", async (t) => {
  let home = copyOfSlinkit();
  const saved = (name) => join(home, ".slinkit", name);
  const stamps = () =>
    ["program.js", "program.export.bin"].map((name) => fs.statSync(saved(name)).mtimeMs);

  await t.step("a server runs the source where there is none, and writes none", async () => {
    assert.equal(await serveWith(home), "source a-b");
    assert.equal(fs.existsSync(saved("")), false);
  });

  await t.step("the first export makes it, and later commands reuse it", async () => {
    assert.equal(await exportWith(home), "program a-b");
    const before = stamps();
    assert.equal(await exportWith(home), "program a-b");
    assert.equal(await serveWith(home), "program a-b");
    assert.deepEqual(stamps(), before);
  });

  await t.step("--trace runs the source", async () => {
    assert.equal(await exportWith(home, "--trace"), "source a-b");
  });

  await t.step("it outlasts a move that loses the times of files", async () => {
    fs.renameSync(home, home += "-moved");
    for (const path of sourceFiles()) fs.utimesSync(join(home, path), 1000, 1000);
    assert.equal(await serveWith(home), "program a-b");
  });

  await t.step("an edit to the source counts at once, even one of the same length", async () => {
    const filters = join(home, "render/plugins/filters.ts");
    edit(filters, (text) => text.replace('replaceAll(" ", "-")', 'replaceAll(" ", "_")'));
    assert.equal(await serveWith(home), "source a_b");
    assert.equal(await exportWith(home), "program a_b");
    assert.equal(await exportWith(home), "program a_b");
  });

  const damages = {
    "program.js, cut short": (text) => text.slice(0, -1000),
    "program.js, of another version": (text) => text.replace('"version":1', '"version":2'),
    "program.export.bin, empty": () => "",
    "program.export.bin, overwritten": (text) => text.slice(0, 200).padEnd(text.length, "x"),
  };
  for (const [title, damage] of Object.entries(damages)) {
    await t.step(`${title}, is made again`, async () => {
      const file = saved(title.split(",")[0]);
      edit(file, damage);
      const damaged = fs.readFileSync(file);
      assert.equal(await exportWith(home), "program a_b");
      assert.ok(!fs.readFileSync(file).equals(damaged));
    });
  }

  await t.step("where it can't be saved, the source runs", async () => {
    fs.rmSync(saved(""), { recursive: true });
    fs.writeFileSync(saved(""), "");
    assert.equal(await exportWith(home), "source a_b");
  });
});

Deno.test("dev answers on the run that makes the program, and from the source", async () => {
  const home = copyOfSlinkit();
  assert.match(await serveWith(home, ["dev"]), /^program a-b/);
  assert.match(await serveWith(home, ["dev", "--trace"]), /^source a-b/);
});

Deno.test("a site imports from the program all that the source exports, by the same names", async () => {
  const namesOf = (module) => Object.entries(module).map(([key, it]) => `${key}=${it.name}`).join();
  const cwd = writeSite({
    "eleventy.config.mjs": `import * as library from "slinkit";
      import * as eleventy from "@11ty/eleventy";
      console.log([library, eleventy].map(${namesOf}).join("\\n"));`,
  });
  const { stdout } = await slinkit(["export", "--quiet"], { cwd });
  assert.equal(stdout, `${namesOf(library)}\n${namesOf(eleventy)}\n`);
});

Deno.test("CommonJS can require a module that imports slinkit", async () => {
  const cwd = writeSite({
    "plugin.mjs": 'export { preset } from "slinkit";',
    "eleventy.config.cjs":
      'module.exports = (it) => { it.addPlugin(require("./plugin.mjs").preset) }',
    "index.pug": "p Hi",
  });
  await slinkit(["export"], { cwd });
  assert.equal(readTree(join(cwd, "_site"))["index.html"], "<p>Hi</p>");
});

Deno.test("a script that no command runs can import slinkit too", async () => {
  const cwd = writeSite({
    "site/index.md": "Hello",
    "use.js": `import { createApp, loadSite } from "slinkit";
      console.log(await (await createApp(await loadSite("site")).request("/")).text());`,
  });
  const args = [Deno.execPath(), "run", "-A", "--config", join(CHECKOUT, "deno.json"), "use.js"];
  assert.match(await run(args, { cwd }), /<p>Hello<\/p>/);
});

Deno.test("a SiteError from a site's import of mod.ts keeps its place and its hint", async () => {
  const cwd = writeSite({
    "slinkit.config.js": `import { SiteError } from "${pathToFileURL(join(CHECKOUT, "mod.ts"))}";
      export default () => {
        throw new SiteError("No title.", { file: Deno.cwd() + "/a.md", line: 3, hint: "Add one." });
      }`,
  });
  assert.match((await slinkit(["export"], { cwd })).stderr, /^a\.md:3: No title\.\n {2}Add one\./);
});

Deno.test("a subclass of SiteError has only its own instances", () => {
  class Own extends library.SiteError {}
  assert.ok(new Own("") instanceof Own && new Own("") instanceof library.SiteError);
  assert.ok(!(new library.SiteError("") instanceof Own));
});
