import { posix, resolve } from "node:path";
import type { Registry } from "../config/registry.ts";
import { type Data, isPlainObject } from "../data.ts";
import { remember } from "../memo.ts";
import { MODULE_EXTENSIONS, readDataFile } from "./data_file.ts";
import type { DataSource } from "./draft.ts";

/** A directory or template data file. */
export interface LocalSource extends DataSource {
  isModule: boolean;
}

/** Gives a page's directory and template data files, from the weakest to the strongest. */
export type LocalData = (id: string) => Promise<LocalSource[]>;

/** A reader of local data that reads each file once. */
export function createLocalData(
  registry: Registry,
  { files, argument }: { files: ReadonlySet<string>; argument: Data },
): LocalData {
  const endings = registry.dataFileSuffixes.toReversed().flatMap((suffix) =>
    [...new Set([...registry.dataFormats.keys(), "json", ...suffix ? MODULE_EXTENSIONS : []])]
      .map((extension) => ({ suffix, extension, ending: `${suffix}.${extension}` }))
  );

  // Few files are data files, so it is quicker to find those than to try each ending on each page.
  const extensions = new Set(endings.map(({ extension }) => extension.split(".").at(-1)));
  const bases = new Set<string>();
  for (const path of files) {
    if (!extensions.has(path.slice(path.lastIndexOf(".") + 1))) continue;
    for (const { ending } of endings) {
      if (path.endsWith(ending)) bases.add(path.slice(0, -ending.length));
    }
  }

  async function read(base: string, wanted: typeof endings): Promise<LocalSource[]> {
    const sources: LocalSource[] = [];
    for (const { extension, ending } of wanted.filter((it) => files.has(base + it.ending))) {
      const inputPath = registry.dirs.input + base + ending;
      const data = await readDataFile(registry, { inputPath, argument });
      const isModule = MODULE_EXTENSIONS.includes(extension);
      if (isPlainObject(data)) {
        sources.push({ file: resolve(registry.root, inputPath), data, isModule });
      }
    }
    return sources;
  }

  const { dataFileBaseName } = registry;
  const folderEndings = dataFileBaseName ? endings.filter(({ suffix }) => suffix) : endings;
  const folders = new Map<string, Promise<LocalSource[]>>();

  const readFolder = (folder: string): Promise<LocalSource[]> =>
    remember(folders, folder, async () => {
      const name = dataFileBaseName ?? posix.basename(posix.join(registry.dirs.input, folder));
      return [
        ...folder === "." ? [] : await readFolder(posix.dirname(folder)),
        ...await read(posix.join(folder, name), folderEndings),
      ];
    });

  async function withOwn(id: string): Promise<LocalSource[]> {
    const inherited = await readFolder(posix.dirname(id));
    const own = await read(id, endings);
    // `blog/blog.md` has the same data files as its folder.
    return [...inherited.filter(({ file }) => !own.some((it) => it.file === file)), ...own];
  }

  return (id) => bases.has(id) ? withOwn(id) : readFolder(posix.dirname(id));
}
