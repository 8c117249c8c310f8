import { posix } from "node:path";
import type { Registry } from "../config/registry.ts";
import { type Data, isPlainObject } from "../data.ts";
import { remember } from "../memo.ts";
import { MODULE_EXTENSIONS, readDataFile } from "./data_file.ts";

/** Gives a page's directory and template data files' values, from the weakest to the strongest. */
export type LocalData = (id: string) => Promise<Data[]>;

/** A reader of local data that reads each folder's files once. */
export function createLocalData(
  registry: Registry,
  { files, argument }: { files: ReadonlySet<string>; argument: Data },
): LocalData {
  const endings = registry.dataFileSuffixes.toReversed().flatMap((suffix) =>
    [...registry.dataFormats.keys(), "json", ...suffix ? MODULE_EXTENSIONS : []]
      .map((extension) => ({ suffix, ending: `${suffix}.${extension}` }))
  );
  const folders = new Map<string, Promise<Data[]>>();

  async function read(base: string, { needsSuffix = false } = {}): Promise<Data[]> {
    const values: Data[] = [];
    for (const { suffix, ending } of endings) {
      if (needsSuffix && !suffix || !files.has(base + ending)) continue;
      const inputPath = registry.dirs.input + base + ending;
      const value = await readDataFile(registry, { inputPath, argument });
      if (isPlainObject(value)) values.push(value);
    }
    return values;
  }

  const baseOf = (folder: string): string =>
    posix.join(
      folder,
      registry.dataFileBaseName ?? posix.basename(posix.join(registry.dirs.input, folder)),
    );

  const readFolder = (folder: string): Promise<Data[]> =>
    remember(folders, folder, async () => [
      ...folder === "." ? [] : await readFolder(posix.dirname(folder)),
      ...await read(baseOf(folder), { needsSuffix: registry.dataFileBaseName !== undefined }),
    ]);

  return async (id) => {
    const folder = posix.dirname(id);
    const inherited = await readFolder(folder);
    // `blog/blog.md` has the same data files as its folder.
    const own = id === baseOf(folder) ? [] : await read(id);
    return own.length === 0 ? inherited : [...inherited, ...own];
  };
}
