/**
 * `deno task oracle [NAME...]`: runs the real Eleventy on fixtures, and stores what it writes.
 * `deno task oracle --generated [COUNT [FIRST_SEED [RELEASE]]]`: compares it with Slinkit on
 * generated sites.
 */

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { listFiles } from "../../render/base/list_files.ts";
import { compareGenerated } from "./compare_generated.ts";
import { copyFixture, listFixtures } from "./fixtures.ts";
import { packagesFor, runEleventy } from "./real_eleventy.ts";

if (Deno.args[0] === "--generated") {
  const [, count = "2000", seed = "0", release] = Deno.args;
  Deno.exit(await compareGenerated({ wanted: +count, first: +seed, release }) ? 0 : 1);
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
  const packages = await packagesFor(fixture.release);
  const root = copyFixture(fixture, packages);
  const { success, stderr } = await runEleventy(packages, { args: fixture.args, cwd: root });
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
