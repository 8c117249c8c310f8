/** The `deploy` block of deno.json, run as Deno Deploy runs it, on the oldest Deno that it may have. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { listFiles } from "../../render/base/list_files.ts";
import { slinkit, watchServer } from "../support/cli.ts";
import { freshCheckout, run, start } from "../support/programs.ts";
import { readTree, writeSite } from "../support/sites.ts";

const tools = writeSite({ "package.json": "{}" });
await run(["npm", "install", "--prefer-offline", "deno@2.5"], { cwd: tools });
const binaries = join(tools, "node_modules/@deno");
const FLOOR = join(binaries, readdirSync(binaries)[0]);
const env = {
  PATH: FLOOR + delimiter + Deno.env.get("PATH"),

  // Unlike later releases, this one doesn't trust the system's certificates by itself.
  DENO_TLS_CA_STORE: "mozilla,system",
  PORT: "0",
  SLINKIT_HOST: "127.0.0.1",
};

const stamps = (folder) =>
  listFiles(folder, (path) => path.endsWith("node_modules"))
    .map((path) => `${path} ${statSync(join(folder, path)).mtimeMs}`);

async function deploy(cwd, packages) {
  const { install, build, runtime } = JSON.parse(readFileSync(join(cwd, "deno.json"))).deploy;
  assert.match(await run(["sh", "-c", "deno --version"], { cwd, env }), /^deno 2\.5\./);
  for (const line of [install, build]) await run(["sh", "-c", line], { cwd, env });
  assert.ok(statSync(join(cwd, packages, "../.slinkit/program.serve.bin")).size > 0);
  for (const compiler of ["sass", "esbuild"]) rmSync(join(cwd, packages, compiler));
  const before = stamps(cwd);

  assert.equal(runtime.type, "dynamic");
  const line = [join(FLOOR, "deno"), "run", "-A", runtime.entrypoint];
  await using first = await watchServer(start(line, { cwd, env }));
  await using second = await watchServer(start(line, { cwd, env }));
  const get = async (server, url) => {
    const response = await fetch(server.origin + url);
    assert.equal(response.status, 200, `${url}\n${server.output()}`);
    assert.match(`${[...response.headers]}`, /deno-cdn-cache-control|immutable/, url);
    return await response.text();
  };

  for (const name of ["", "/blog", "/work"]) {
    const page = await get(first, `${name}/`);
    const assets = new Set(page.match(/\/_slinkit\/assets\/[\w.-]+/g));
    assert.ok(assets.size >= 2);
    for (const url of [...assets, `/_slinkit/page${name}.json`, `${name}/`]) {
      assert.equal(await get(second, url), await get(first, url), url);
    }
  }
  assert.deepEqual(stamps(cwd), before);
}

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
  await deploy(await freshCheckout(), "node_modules");
});

Deno.test("a starter deploys and exports by itself", async () => {
  const cwd = writeSite({});
  await slinkit(["init", cwd]);
  await run([Deno.execPath(), "task", "export"], { cwd });
  assert.match(readTree(join(cwd, "_site"))["index.html"], /data-page="index"/);
  assert.match(readFileSync(join(cwd, "netlify.toml"), "utf8"), /deno@\d[^]*publish = "_site"/);
  await deploy(cwd, "vendor/slinkit/node_modules");
});

Deno.test("a script imports slinkit, in a clone and in a starter", async () => {
  const [clone, starter] = [await freshCheckout(), writeSite({})];
  await slinkit(["init", starter]);
  for (const [cwd, site] of [[clone, "content"], [starter, "."]]) {
    await run(["sh", "-c", "deno task deps"], { cwd, env });
    await runScript(cwd, site);
  }
});
