/** Runs the real command line on a copy of the example site that contains no API keys. */

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { listFiles } from "../../render/base/list_files.ts";
import { slinkit, startSlinkit } from "../support/cli.ts";
import { CHECKOUT, writeSite } from "../support/sites.ts";

/**
 * Environment variables that a developer may have set, which would let tests reach real services.
 */
export const NO_SERVICES = { DEV_API_KEY: "", DEV_API_URL: "", CONTACT_WEBHOOK_URL: "" };

/** Copies content/ to a new folder, and returns its path. Its export goes to `../build`. */
export function copyExample() {
  const root = join(writeSite({}), "content");
  const filter = (path) => ![".env", ".slinkit"].includes(basename(path));
  cpSync(join(CHECKOUT, "content"), root, { recursive: true, filter });
  return root;
}

/** Runs a Slinkit command on a copy of the example site. */
export function runExample(root, args, env = {}) {
  return slinkit(args, { cwd: root, env: { ...NO_SERVICES, ...env } });
}

/** Serves a copy of the example site. Declare the result with `await using` to stop the server. */
export function serveExample(root, env = {}, flags = []) {
  return startSlinkit(["serve", ...flags], { cwd: root, env: { ...NO_SERVICES, ...env } });
}

/** Exports a new copy of the example site. The result's `urls` lists its pages. */
export async function exportExample(flags = []) {
  const root = copyExample();
  const run = await runExample(root, ["export", ...flags]);
  assert.equal(run.code, 0, run.stderr);
  const output = join(root, "../build");
  const paths = listFiles(output);
  const urls = paths.filter((path) => path.endsWith(".html"))
    .map((path) => `/${path.replace(/index\.html$/, "")}`);
  return { ...run, root, output, paths, urls };
}
