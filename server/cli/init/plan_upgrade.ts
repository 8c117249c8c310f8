/** Works out what an upgrade changes in a site. It writes nothing. */

import { lstatSync, readFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import semver from "semver";
import { exists } from "../../../render/base/disk.ts";
import { SiteError } from "../../../render/base/site_error.ts";
import type { Files } from "../../packaging/read_engine.ts";
import { DENO_VERSION } from "../../packaging/deno_settings.ts";
import { readPackageJson } from "../../shared/home.ts";
import { editJson } from "./edit_json.ts";
import { gitIgnore, lockFile, netlifyCommand, netlifyConfig } from "./project_files.ts";
import { isInCopy, upgradeDenoJson } from "./upgrade_deno_json.ts";
import { VENDOR } from "./vendored_files.ts";

const LOCKS = ["deno.lock", "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];

/** The changes that an upgrade makes outside the site's vendored copy. */
export interface Upgrade {
  /** The files to write, by path from the site's folder. */
  files: Files;
  /** One line for the user about each changed file. */
  changes: string[];
  /** Further advice for the user, such as steps to take by hand. */
  notes: string[];
}

/** Whether a site has a vendored copy. Throws if vendor/slinkit is a newer release or not ours. */
export function hasCopy(root: string): boolean {
  const folder = join(root, VENDOR);
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  if (!stats) return false;
  const file = join(folder, "package.json");
  const isPlain = stats.isDirectory() && !exists(join(folder, ".git")) && exists(file);
  const { name, version } = isPlain
    ? editJson(readFileSync(file, "utf8"), file).value
    : { name: "", version: "" };
  if (name !== "slinkit") {
    throw new SiteError(`${VENDOR} is not a copy that Slinkit made, so nothing was changed.`, {
      hint: "Move it away, and run upgrade again.",
    });
  }
  const own = readPackageJson().version;
  if (semver.valid(version) && semver.gt(version, own)) {
    throw new SiteError(`This site has Slinkit ${version}, which is newer than ${own}.`, {
      hint: "Install a newer slinkit.",
    });
  }
  return true;
}

/**
 * Lists the changes that a site's deno.json and deploy files need. `engine` holds the files of this
 * release. `output` is the site's output folder, given only if the site has no vendor/slinkit/ yet.
 */
export function planUpgrade(
  root: string,
  { engine, output }: { engine: Files; output?: string },
): Upgrade {
  const plan: Upgrade = { files: new Map(), changes: [], notes: [] };
  const isNew = output !== undefined;
  const read = (name: string): string | undefined =>
    exists(join(root, name)) ? textOf(join(root, name)) : undefined;
  function write(name: string, content: string | Uint8Array, detail?: string): void {
    plan.files.set(name, content);
    plan.changes.push(exists(join(root, name)) ? `Changed ${name}: ${detail}` : `Added ${name}`);
  }

  const name = ["deno.json", "deno.jsonc"].find((it) => exists(join(root, it))) ?? "deno.json";
  const [file, old] = [join(root, name), read(name)];
  const packages = editJson(read("package.json") ?? "{}", join(root, "package.json")).value;
  const { text, keys, nameOf } = upgradeDenoJson(old ?? "{}\n", {
    file,
    isNew: isNew || !old,
    ownsHono: "hono" in { ...packages.dependencies, ...packages.devDependencies },
  });
  if (keys.length > 0) write(name, text, keys.join(", "));
  plan.notes.push(...lostImports(editJson(text, file).value.imports, engine));
  if (!LOCKS.some((it) => exists(join(root, it)))) write("deno.lock", lockFile());

  const [netlify, ignored] = [read("netlify.toml"), read(".gitignore")];
  const pinned = netlify && withNewerDeno(netlify);
  if (pinned !== netlify) write("netlify.toml", pinned!, `Deno ${DENO_VERSION}`);
  if (!isNew) return plan;

  if (netlify === undefined) {
    write("netlify.toml", netlifyConfig(`${nameOf("export")} --target netlify`, output));
  } else {plan.notes.push(
      `Kept netlify.toml. For Slinkit, build with: ${netlifyCommand(nameOf("export"))}`,
    );}
  if (old && !keys.includes("deploy")) plan.notes.push(`Kept the deploy block of ${name}.`);
  if (ignored === undefined) write(".gitignore", gitIgnore(output));
  else if (/^\/?vendor\/?\*{0,2}\s*$/m.test(ignored)) {
    plan.notes.push(`.gitignore names vendor, and a host needs the copy: git add -f ${VENDOR}`);
  }
  return plan;
}

/**
 * Reads a text file. It refuses bytes that aren't UTF-8, which would be corrupted on writing back.
 */
function textOf(file: string): string {
  const bytes = readFileSync(file);
  const text = bytes.toString();
  if (basename(file) === ".gitignore" || bytes.equals(new TextEncoder().encode(text))) return text;
  throw new SiteError("This file is not UTF-8, so nothing was changed.", {
    file,
    hint: "Save it as UTF-8, and run upgrade again.",
  });
}

function withNewerDeno(netlify: string): string {
  return netlify.replace(
    /(?<=\bnpx -y deno@)\d+\.\d+\.\d+(?= task )/g,
    (version) => semver.lt(version, DENO_VERSION) ? DENO_VERSION : version,
  );
}

function lostImports(imports: Record<string, string>, engine: Files): string[] {
  return Object.entries(imports)
    .filter(([, path]) => isInCopy(path) && !engine.has(posix.relative(VENDOR, path)))
    .map(([name, path]) => `The import "${name}" names ${path}, which is gone. Use "slinkit".`);
}
