import { existsSync, lstatSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { SiteError } from "../../render/base/site_error.ts";
import { starterFiles } from "../init/starter_files.ts";
import { packageRoot } from "../package/package_files.ts";
import type { Command } from "./parse_command.ts";

/** Writes a starter site into a folder, unless any of its files is already there. */
export function run({ root, cwd }: Command): void {
  if (!existsSync(join(packageRoot(), "content"))) {
    throw new SiteError("A site's own copy of Slinkit has no starter. Run an installed slinkit.");
  }
  const files = starterFiles();
  const taken = new Set([...files.keys()].flatMap((path) => obstacle(join(root, path)) ?? []));
  if (taken.size > 0) {
    const names = [...taken].map((file) => relative(cwd, file));
    const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
    throw new SiteError(
      `Nothing was written, so as not to replace ${names.slice(0, 3).join(", ")}${more}.`,
      {
        hint: "Give init a new or an empty folder.",
      },
    );
  }
  for (const [path, content] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content, { flag: "wx" });
  }
  const folder = relative(cwd, root) || ".";
  console.log(`Wrote a starter site to ${folder}. See it with: slinkit dev ${folder}`);
}

/** What is in the way of a new file: anything at its path, or a file where a folder must be. */
function obstacle(file: string): string | undefined {
  let folder = dirname(file);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) return folder;
  return lstatSync(file, { throwIfNoEntry: false }) && file;
}
