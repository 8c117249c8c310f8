/** Runs a site's own Eleventy on Node, and Slinkit's export, each in a process of its own. */

import { basename, join } from "node:path";
import { exists } from "../../../render/base/disk.ts";
import { SiteError } from "../../../render/base/site_error.ts";
import { findPackage, listConfigFiles, readManifest } from "../../../render/config_file.ts";
import type { SiteOptions } from "../../../render/load_site.ts";
import { withSiteSettings } from "../launch/relaunch.ts";

/** The most lines that are shown of what a failed build printed. */
const MAX_LINES = 20;

/** A Node script that has Eleventy load the config, and prints the folders that it would use. */
const PRINT_FOLDERS = `
  const [folder, json] = process.argv.slice(1);
  const { input, output, config } = JSON.parse(json);
  const module = await import((await import("node:url")).pathToFileURL(folder + "/src/Eleventy.js"));
  const eleventy = new module.default(input, output, { configPath: config, source: "cli" });
  await eleventy.init();
  console.log("\\nfolders:" + JSON.stringify([eleventy.inputDir, eleventy.outputDir]));
  process.exit();`;

/** A finished build. */
export interface Build {
  seconds: number;
  stdout: string;
  stderr: string;
}

/** Returns the folder and the version of the Eleventy that is installed for a site. */
export function findEleventy(root: string): { folder: string; version: string } {
  const folder = findPackage("@11ty/eleventy", root);
  if (folder) return { folder, version: readManifest(folder).version };
  throw new SiteError("Eleventy is not installed in this site, so there is nothing to compare.", {
    hint: "Run `npm install` in the site's folder, or `npm install @11ty/eleventy`.",
  });
}

/** Asks Eleventy for the site's input and output folders. It writes no pages. */
export async function eleventyFolders(
  root: string,
  options: SiteOptions,
): Promise<[input: string, output: string]> {
  const args = [findEleventy(root).folder, JSON.stringify(withEleventyConfig(root, options))];
  const { stdout } = await runNode(root, ["--input-type=module", "-e", PRINT_FOLDERS, ...args]);
  return JSON.parse(/^folders:(.*)$/m.exec(stdout)![1]!);
}

/** Builds the site with its own Eleventy. */
export function buildWithEleventy(root: string, options: SiteOptions): Promise<Build> {
  const { folder } = findEleventy(root);
  const script = ["cmd.cjs", "cmd.js"].map((name) => join(folder, name)).find(exists)!;
  return runNode(root, [script, ...flagsOf(withEleventyConfig(root, options))]);
}

/** Exports the site with the running copy of Slinkit. */
export function buildWithSlinkit(root: string, options: SiteOptions): Promise<Build> {
  const args = ["export", ".", ...flagsOf(options)];
  return withSiteSettings(
    { name: "export", root, cwd: root },
    args,
    (settings) => timed("Slinkit", Deno.execPath(), settings),
  );
}

/**
 * Sets the `config` option if the config is in TypeScript, since Eleventy 3 doesn't look for one.
 */
function withEleventyConfig(root: string, options: SiteOptions): SiteOptions {
  const name = listConfigFiles(root).map((file) => basename(file))
    .find((name) => !name.startsWith("slinkit."));
  return { ...options, config: options.config ?? (name?.endsWith("ts") ? name : undefined) };
}

function flagsOf({ input, output, config, pathPrefix, formats }: SiteOptions): string[] {
  const given = Object.entries({ input, output, config, pathprefix: pathPrefix, formats })
    .filter(([, value]) => value !== undefined);
  return ["--quiet", ...given.map(([name, value]) => `--${name}=${value}`)];
}

async function runNode(root: string, args: string[]): Promise<Build> {
  const { dependencies, devDependencies } = readManifest(root);
  const loader = "tsx" in { ...dependencies, ...devDependencies } ? ["--import=tsx"] : [];
  try {
    return await timed("Eleventy", "node", { args: [...loader, ...args], cwd: root });
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new SiteError("Eleventy needs Node, and there is no `node` on the PATH.", {
      hint: "Install Node from nodejs.org.",
    });
  }
}

async function timed(name: string, program: string, options: Deno.CommandOptions): Promise<Build> {
  // Some sites read their own folder from the environment, and `git status` rewrites git's index.
  const folders = { PWD: `${options.cwd}`, INIT_CWD: `${options.cwd}` };
  const env = { ...options.env, ...folders, GIT_OPTIONAL_LOCKS: "0" };
  const start = performance.now();
  const result = await new Deno.Command(program, { ...options, env, stdin: "null" }).output();
  const seconds = (performance.now() - start) / 1000;
  const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
  const [stdout, stderr] = [decode(result.stdout), decode(result.stderr)];
  if (result.success) return { seconds, stdout, stderr };
  // Stack frames would push out the cause, which Eleventy prints last.
  const lines = (stderr || stdout).split("\n").filter((line) => !/^(\[11ty\])? {4,}at /.test(line));
  const printed = lines.slice(0, MAX_LINES).join("\n");
  throw new SiteError(`${name} failed to build the site:\n${printed}`);
}
