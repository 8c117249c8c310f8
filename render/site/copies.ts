import { statSync } from "node:fs";
import { posix, resolve } from "node:path";
import picomatch from "picomatch";
import type { Copy, Registry } from "../config/registry.ts";
import { listFiles } from "./list_files.ts";

/** The files that are served as they are: from output path to absolute source path. */
export function listCopies(registry: Registry): Map<string, string> {
  return new Map(
    registry.copies.flatMap((copy) =>
      expand(registry, copy).map(([from, to]): [string, string] => [
        posix.join("/", to).slice(1),
        resolve(registry.root, from),
      ])
    ),
  );
}

function expand(registry: Registry, { from, to }: Copy): [from: string, to: string][] {
  const input = posix.normalize(registry.dirs.input);
  const inPlace = (path: string): string =>
    path.startsWith(input) ? path.slice(input.length) : path;
  const source = posix.normalize(from);
  const found = statSync(resolve(registry.root, source), { throwIfNoEntry: false });
  if (found?.isFile()) {
    return [[source, to?.replace(/(^|\/)$/, `/${posix.basename(source)}`) ?? inPlace(source)]];
  }
  if (found) {
    return listFiles(resolve(registry.root, source)).map((path) => [
      posix.join(source, path),
      to === undefined ? inPlace(posix.join(source, path)) : posix.join(to, path),
    ]);
  }
  const { base } = picomatch.scan(source);
  const matches = picomatch(source, { dot: true });
  return listFiles(resolve(registry.root, base), (folder) => /(^|\/)node_modules$/.test(folder))
    .map((path) => posix.join(base, path))
    .filter((path) => matches(path))
    .map((path) => [path, to === undefined ? inPlace(path) : posix.join(to, posix.basename(path))]);
}
