/** The real Eleventy, in the release that a fixture was made for. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/programs.ts";
import { writeSite } from "../support/sites.ts";
import { PACKAGES } from "./fixtures.ts";

const installed = new Map();

/** A `node_modules` with that release. One other than the tests' own is installed for this run. */
export async function packagesFor(release) {
  if (!release) return PACKAGES;
  if (parseInt(release) > 3 && parseInt((await run(["node", "-v"], {})).slice(1)) < 22) {
    throw new Error(
      "Eleventy 4 needs Node 22 or later on the PATH. conda-forge has it:\n" +
        "  micromamba create -p DIR -c conda-forge nodejs=24",
    );
  }
  if (!installed.has(release)) {
    const cwd = writeSite({ "package.json": "{}" });
    await run(["npm", "install", "--ignore-scripts", "--no-audit", `@11ty/eleventy@${release}`], {
      cwd,
    });
    installed.set(release, join(cwd, "node_modules"));
  }
  return installed.get(release);
}

/** Runs its command. Node is Eleventy's home. Where it isn't installed, Deno runs Eleventy too. */
export async function runEleventy(packages, { args, cwd }) {
  const script = ["cmd.cjs", "cmd.js"].map((it) => join(packages, "@11ty/eleventy", it)).find(
    existsSync,
  );
  const start = (program, first) =>
    new Deno.Command(program, { args: [...first, script, "--quiet", ...args], cwd }).output();
  try {
    return await start("node", []);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    return await start(Deno.execPath(), ["run", "-A", "--node-modules-dir=manual"]);
  }
}
