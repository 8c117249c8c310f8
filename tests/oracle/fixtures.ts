/**
 * The sites in tests/fixtures/eleventy/. Each folder NAME is a site that exports to `_site`, and
 * NAME.expected beside it is what Eleventy made of it.
 *
 * A site may hold a `fixture.json`:
 * - `cli`: true where it depends on the working directory or the environment, and so needs a
 *   process of its own.
 * - `args`: flags for both programs, such as `--pathprefix=/a/`. This implies `cli`.
 * - `release`: the Eleventy that makes the expected output, where that is not version 3.
 * - `exportOnly`: prefixes of output paths that the site's own code writes, and no server has.
 */

import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findConfigFile } from "../../render/config_file.ts";
import { CHECKOUT, writeSite } from "../support/sites.ts";

export const FIXTURES = join(CHECKOUT, "tests/fixtures/eleventy");
export const PACKAGES = join(CHECKOUT, "tests/node_modules");

/** Every fixture, with its settings. */
export function listFixtures() {
  return readdirSync(FIXTURES, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.endsWith(".expected"))
    .map(({ name }) => {
      const file = join(FIXTURES, name, "fixture.json");
      const settings = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
      const { args = [], cli = args.length > 0, exportOnly = [], release } = settings;
      return {
        name,
        args,
        cli,
        exportOnly,
        release,
        expected: join(FIXTURES, `${name}.expected`),
      };
    })
    .sort((a, b) => a.name < b.name ? -1 : 1);
}

/** Copies a fixture to a new folder, from which it can import the packages of the tests. */
export function copyFixture({ name }, packages = PACKAGES) {
  const parent = writeSite({ "package.json": '{ "type": "module" }' });
  symlinkSync(packages, join(parent, "node_modules"), "junction");
  const root = join(parent, name);
  cpSync(join(FIXTURES, name), root, { recursive: true });
  // With no config file Slinkit would apply its preset.
  if (!findConfigFile(root)) {
    writeFileSync(
      join(root, "eleventy.config.mjs"),
      "export default function () {}\n",
    );
  }
  return root;
}
