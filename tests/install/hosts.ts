/** What Netlify and Deno Deploy do with a repository. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { parse } from "smol-toml";
import { listFiles } from "../../render/base/list_files.ts";
import { watchServer } from "../support/cli.ts";
import { run, start } from "../support/programs.ts";
import { readTree, writeSite } from "../support/sites.ts";

const tools = writeSite({ "package.json": "{}" });
await run(["npm", "install", "--prefer-offline", "deno@2.5"], { cwd: tools });
const binaries = join(tools, "node_modules/@deno");
/** The folder of the oldest Deno that Deno Deploy may have, and the variables that choose it. */
export const FLOOR = join(binaries, readdirSync(binaries)[0]);
export const env = {
  PATH: FLOOR + delimiter + Deno.env.get("PATH"),

  // Unlike later releases, this one doesn't trust the system's certificates by itself.
  DENO_TLS_CA_STORE: "mozilla,system",
  PORT: "0",
  SLINKIT_HOST: "127.0.0.1",
};

const stamps = (folder) =>
  listFiles(folder, (path) => path.endsWith("node_modules"))
    .map((path) => `${path} ${statSync(join(folder, path)).mtimeMs}`);

/** Builds a site by its `deploy` block, and compares two instances. It gives what they served. */
export async function deploy(cwd, names = ["", "/blog", "/work"]) {
  const { install, build, runtime } = JSON.parse(readFileSync(join(cwd, "deno.json"))).deploy;
  assert.match(await run(["sh", "-c", "deno --version"], { cwd, env }), /^deno 2\.5\./);
  for (const line of [install, build]) await run(["sh", "-c", line], { cwd, env });
  const store = join(cwd, "node_modules/.deno");
  const compilers = readdirSync(store).filter((name) => /^(sass|esbuild)@/.test(name));
  assert.ok(compilers.length >= 2);
  for (const name of compilers) rmSync(join(store, name), { recursive: true });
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

  const served = {};
  for (const name of names) {
    const page = await get(first, `${name}/`);
    const assets = new Set(page.match(/\/_slinkit\/assets\/[\w.-]+/g));
    assert.ok(assets.size >= 2);
    for (const url of [...assets, `/_slinkit/page${name}.json`, `${name}/`]) {
      assert.equal(await get(second, url), served[url] = await get(first, url), url);
    }
  }
  assert.deepEqual(stamps(cwd), before);
  return served;
}

/** Runs the command of netlify.toml, and gives the files that it would publish. */
export async function netlify(cwd, env) {
  const { command, publish } = parse(readFileSync(join(cwd, "netlify.toml"), "utf8")).build;
  await run(["sh", "-c", command], { cwd, env });
  return readTree(join(cwd, publish));
}

/** Commits all of a folder that git doesn't ignore. */
export async function commit(cwd) {
  const git = (...args) =>
    run(["git", "-c", "user.name=t", "-c", "user.email=t@localhost", ...args], { cwd });
  await git("init", "-q");
  await git("add", ".");
  await git("commit", "-qm", "Snapshot");
}

/** A new clone of a repository. */
export async function cloneOf(repository) {
  const cwd = writeSite({});
  await run(["git", "clone", "-q", repository, "."], { cwd });
  return cwd;
}
