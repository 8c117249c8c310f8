/** What an upgrade does to a site's files. tests/install/ runs it on a starter of the first release. */

import assert from "node:assert/strict";
import { lstatSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { applyUpgrade } from "../../../../server/cli/init/apply_upgrade.ts";
import { hasCopy, planUpgrade } from "../../../../server/cli/init/plan_upgrade.ts";
import { DENO_VERSION } from "../../../../server/packaging/deno_settings.ts";
import { readTree, writeSite } from "../../../support/sites.ts";

const engine = new Map([["main.ts", "new"], ["library.js", "new"]]);
const plan = (files, output) => planUpgrade(writeSite(files), { engine, output });

const EDITED = `{
\t// Mine
\t"nodeModulesDir": "manual",
\t"unstable": ["detect-cjs", "kv"],
\t"tasks": {
\t\t"deps": "cd vendor/slinkit && deno install --quiet",
\t\t"dev": "deno run -A vendor/slinkit/main.ts dev --port=3000", /* Not 8000 */
\t\t"lint": "deno lint",
\t},
\t"imports": {
\t\t"slinkit": "./vendor/slinkit/mod.ts",
\t\t"@11ty/eleventy": "./my_eleventy.ts",
\t\t"hash": "./vendor/slinkit/render/hash.ts"
\t}
}
`;

Deno.test("it keeps tasks, imports, comments, tabs, line ends and a byte order mark", () => {
  const given = `\uFEFF${EDITED.replaceAll("\n", "\r\n")}`;
  const { files, changes, notes } = plan({ "deno.jsonc": given, "deno.lock": "" });
  assert.deepEqual([...files.keys()], ["deno.jsonc"]);
  const text = files.get("deno.jsonc");
  assert.match(text, /^\uFEFF\{\r\n\t\/\/ Mine\r\n[^]*\/\* Not 8000 \*\//);
  assert.doesNotMatch(text, /[^\r]\n|\n /);
  assert.deepEqual(parse(text.slice(1)), {
    nodeModulesDir: "manual",
    unstable: ["detect-cjs", "kv", "sloppy-imports"],
    tasks: { ...parse(EDITED).tasks, deps: "deno install --quiet" },
    imports: {
      ...parse(EDITED).imports,
      "slinkit": "./vendor/slinkit/library.js",
      "slinkit/client": "./vendor/slinkit/client.js",
      "slinkit/plugin": "./vendor/slinkit/plugin.js",
    },
    workspace: ["./vendor/slinkit"],
  });
  assert.deepEqual(changes, [
    "Changed deno.jsonc: unstable, workspace, imports.slinkit, imports.slinkit/client, " +
    "imports.slinkit/plugin, tasks.deps",
  ]);
  assert.match(notes.join(), /"hash" names .*hash\.ts, which is gone/);
  assert.equal(plan({ "deno.jsonc": text, "deno.lock": "" }).files.size, 0);
});

Deno.test("it raises Netlify's Deno, and never lowers it", () => {
  const toml = (version) =>
    `# Mine\r\n[build]\r\ncommand = "npx -y deno@${version} task export && x"`;
  const after = (version) => plan({ "netlify.toml": toml(version) }).files.get("netlify.toml");
  assert.equal(after("2.5.0"), toml(DENO_VERSION));
  assert.equal(after("2.100.0"), undefined);
});

Deno.test("a site without a copy keeps its own tasks and deploy files", () => {
  const own = {
    tasks: { build: "lume" },
    deploy: { org: "me" },
    workspace: { members: ["./api"] },
  };
  const { files, notes } = plan({
    "deno.json": JSON.stringify(own),
    "netlify.toml": "[build]",
    ".gitignore": "vendor/\n",
    "package-lock.json": "{}",
  }, "_site");
  assert.deepEqual([...files.keys()], ["deno.json"]);
  const { tasks, deploy, workspace } = JSON.parse(files.get("deno.json"));
  assert.deepEqual([tasks.build, deploy], ["lume", own.deploy]);
  assert.match(tasks["slinkit:build"].command, /main\.ts build$/);
  assert.deepEqual(workspace.members, ["./api", "./vendor/slinkit"]);
  assert.match(
    notes.join("\n"),
    /Kept netlify\.toml.*task export\nKept the deploy block.*\n.*git add -f/,
  );
});

Deno.test('with nodeModulesDir "auto", it names Hono unless the site does', () => {
  const honoOf = (config, more) =>
    JSON.parse(
      plan({ "deno.json": JSON.stringify(config), ...more }, "_site").files.get("deno.json"),
    )
      .imports.hono;
  const auto = { nodeModulesDir: "auto" };
  assert.match(honoOf(auto), /^npm:hono@/);
  assert.equal(honoOf({ ...auto, imports: { hono: "npm:hono@4" } }), "npm:hono@4");
  assert.equal(honoOf(auto, { "package.json": '{ "dependencies": { "hono": "4" } }' }), undefined);
  assert.equal(honoOf({ nodeModulesDir: "manual" }), undefined);
});

Deno.test("it refuses what it can't keep whole", () => {
  const refusals = [
    [{ "deno.json": '{\n"a": 1 "b": 2 }' }, { message: /not a valid JSON object/, line: 2 }],
    [{ "deno.json": Buffer.from('{ "a": "é" }', "latin1") }, { message: /not UTF-8/ }],
    [{ "deno.json": '{ "importMap": "./map.json" }' }, { message: /beside `importMap`/ }],
  ];
  for (const [files, expected] of refusals) assert.throws(() => plan(files), expected);
  const copy = (version, more) =>
    hasCopy(writeSite({
      "vendor/slinkit/package.json": JSON.stringify({ name: "slinkit", version }),
      ...more,
    }));
  assert.equal(copy("0.1.0"), true);
  assert.throws(() => copy("99.0.0"), /newer than/);
  assert.throws(() => copy("0.1.0", { "vendor/slinkit/.git": "" }), /not a copy that Slinkit made/);
});

const OLD = {
  "deno.json": "old",
  "vendor/slinkit/main.ts": "edited",
  "vendor/slinkit/a.ts": "old",
};

Deno.test("the old copy is set aside whole, and a link stays a link", () => {
  const root = writeSite({ ...OLD, "real.toml": "old" });
  symlinkSync("real.toml", join(root, "netlify.toml"));
  const files = new Map([["deno.json", "new"], ["netlify.toml", "new"]]);
  const kept = applyUpgrade(root, { engine, files });
  assert.deepEqual(readTree(kept), { ...OLD, "netlify.toml": "old" });
  assert.deepEqual(readTree(join(root, "vendor/slinkit")), Object.fromEntries(engine));
  assert.ok(lstatSync(join(root, "netlify.toml")).isSymbolicLink());
  assert.equal(readTree(root)["real.toml"], "new");
});

Deno.test("a failure at the last step undoes the others", () => {
  const before = { ...OLD, "taken": "A file, where a folder is needed" };
  const root = writeSite(before);
  const files = new Map([["deno.json", "new"], ["netlify.toml", "new"], ["taken/file", "new"]]);
  assert.throws(() => applyUpgrade(root, { engine, files }), /nothing was changed/);
  assert.deepEqual(readTree(root), before);
  assert.deepEqual(readdirSync(root).sort(), ["deno.json", "taken", "vendor"]);
});
