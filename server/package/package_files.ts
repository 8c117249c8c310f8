import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Data } from "../../render/base/data.ts";
import { listFiles } from "../../render/base/list_files.ts";

/** The folder of Slinkit itself: a checkout, an npm package, or the copy inside a starter site. */
export function packageRoot(): string {
  // An npm package runs transpiled files, which lie deeper than their source.
  let folder = import.meta.dirname!;
  while (!existsSync(join(folder, "main.ts"))) folder = dirname(folder);
  return folder;
}

/** One of Slinkit's own JSON files, such as package.json. */
export function readPackageJson(name = "package.json"): Data {
  return JSON.parse(readFileSync(join(packageRoot(), name), "utf8"));
}

/** The files below one of Slinkit's own folders, from the package root, without caches or secrets. */
export function packageFiles(folder: string): string[] {
  return listFiles(
    join(packageRoot(), folder),
    (path) => /(^|\/)(\.|node_modules$|_site$)/.test(path),
  )
    .filter((path) => !/(^|\/)\./.test(path))
    .map((path) => `${folder}/${path}`);
}

/** Slinkit's source files, from the package root. */
export function sourceFiles(): string[] {
  return ["main.ts", "mod.ts", ...["client", "render", "server"].flatMap(packageFiles)];
}
