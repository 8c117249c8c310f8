import { existsSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import picomatch from "picomatch";
import { folderOf, type Registry } from "../config/registry.ts";
import { SiteError } from "../site_error.ts";
import { listFiles } from "./list_files.ts";
import { formatOf } from "./templates.ts";
import { readText } from "./text_file.ts";

/** What the input folder holds, as paths relative to it. */
export interface Inventory {
  /** Every file, ignored ones included: an ignored file can still be a layout, data or a sheet. */
  files: Set<string>;
  /** The templates that are pages. */
  pages: string[];
}

/** Lists the input folder, and picks out the pages. */
export function discover(registry: Registry): Inventory {
  const { dirs } = registry;
  const input = folderOf(registry, "input");
  if (!existsSync(input)) {
    throw new SiteError(`The input folder ${dirs.input} does not exist.`, {
      file: registry.configFile,
      hint: "Create it, or correct `dir.input`.",
    });
  }
  const output = folderOf(registry, "output");
  const files = listFiles(
    input,
    (folder) =>
      /(^|\/)(node_modules|\.git|\.slinkit)$/.test(folder) || resolve(input, folder) === output,
  );
  const reserved = [dirs.includes, dirs.layouts, dirs.data]
    .filter((folder): folder is string => folder !== undefined && folder !== dirs.input);
  const isPage = (path: string): boolean =>
    registry.templateFormats.has(formatOf(registry, path) ?? "") &&
    !reserved.some((folder) => (dirs.input + path).startsWith(folder));
  const isIgnored = picomatch(ignoreGlobs(registry), { dot: true });
  const onDisk = files.filter((path) => isPage(path) && !isIgnored(posix.join(dirs.input, path)));
  const virtual = [...registry.virtualTemplates.keys()];
  return { files: new Set([...files, ...virtual]), pages: [...onDisk, ...virtual.filter(isPage)] };
}

function ignoreGlobs(registry: Registry): string[] {
  const lists = [".eleventyignore", `${registry.dirs.input}.eleventyignore`];
  if (registry.useGitIgnore) lists.push(".gitignore");
  const listed = lists.filter((list) => existsSync(join(registry.root, list))).flatMap((list) =>
    readText(join(registry.root, list)).split("\n")
      .map((line) => line.trim())
      .filter((line) => /^[^#!]/.test(line))
      .map((line) => posix.join(posix.dirname(list), line))
  );
  return [...listed, ...registry.ignores]
    .map((glob) => posix.normalize(glob).replace(/\/$/, ""))
    .flatMap((glob) => [glob, `${glob}/**`]);
}
