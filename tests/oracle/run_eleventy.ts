/** `deno task oracle [NAME...]`: runs the real Eleventy on fixtures, and stores what it writes. */

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { listFiles } from "../../render/base/list_files.ts";
import { copyFixture, listFixtures, PACKAGES } from "./fixtures.ts";

const ELEVENTY = join(PACKAGES, "@11ty/eleventy/cmd.cjs");

/** Node is Eleventy's home. Where it isn't installed, Deno runs Eleventy too. */
async function eleventy(args, cwd) {
  const run = (program, first) =>
    new Deno.Command(program, {
      args: [...first, ELEVENTY, "--quiet", ...args],
      cwd,
    }).output();
  try {
    return await run("node", []);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    return await run(Deno.execPath(), [
      "run",
      "-A",
      "--node-modules-dir=manual",
    ]);
  }
}

const fixtures = listFixtures();
const names = Deno.args.length > 0 ? Deno.args : fixtures.map(({ name }) => name);
for (const name of names) {
  const fixture = fixtures.find((it) => it.name === name);
  if (!fixture) {
    console.error(`There is no fixture "${name}".`);
    Deno.exitCode = 1;
    continue;
  }
  const root = copyFixture(fixture);
  const { success, stderr } = await eleventy(fixture.args, root);
  if (!success) {
    console.error(
      `Eleventy failed on ${name}:\n${new TextDecoder().decode(stderr)}`,
    );
    Deno.exitCode = 1;
    continue;
  }
  rmSync(fixture.expected, { recursive: true, force: true });
  cpSync(join(root, "_site"), fixture.expected, { recursive: true });
  console.log(`${name}: ${listFiles(fixture.expected).length} files`);
}
