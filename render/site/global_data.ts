import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { folderOf, type Registry } from "../config/registry.ts";
import { type Data, parseKeyPath, setAtPath } from "../data.ts";
import { MODULE_EXTENSIONS, readDataFile } from "./data_file.ts";
import { listFiles } from "./list_files.ts";
import { merge, mergeValue } from "./merge.ts";

/** The release of Eleventy whose behaviour Slinkit matches. */
export const ELEVENTY_VERSION = "3.1.8";

/** The data that the config declared, with `eleventy`. Data files' functions are given this. */
export async function configData(registry: Registry): Promise<Data> {
  const data: Data = {};
  for (const [key, value] of registry.globalData) {
    setAtPath(data, parseKeyPath(key), typeof value === "function" ? await value() : value);
  }
  data.eleventy = {
    ...data.eleventy,
    version: ELEVENTY_VERSION,
    generator: "Slinkit",
    env: {
      root: registry.root,
      config: registry.configFile,
      source: "cli",
      runMode: registry.mode === "dev" ? "serve" : "build",
    },
    directories: registry.dirs,
  };
  return data;
}

/** The data that every page has: the data folder's files, under what the config declared. */
export async function globalData(registry: Registry, declared: Data): Promise<Data> {
  const extensions = [...registry.dataFormats.keys(), "json", ...MODULE_EXTENSIONS];
  const files = listFiles(folderOf(registry, "data"));
  const data: Data = {};
  for (const extension of new Set(extensions)) {
    for (const path of files.filter((path) => posix.extname(path) === `.${extension}`)) {
      const inputPath = registry.dirs.data + path;
      const value = await readDataFile(registry, { inputPath, argument: declared });
      const keys = path.slice(0, -extension.length - 1).split("/");
      const earlier = keys.reduce((parent, key) => parent?.[key], data);
      setAtPath(data, keys, earlier === undefined ? value : mergeValue(earlier, value));
    }
  }
  const pkg = existsSync(join(registry.root, "package.json"))
    ? await readDataFile(registry, { inputPath: "./package.json", argument: {} })
    : {};
  return { ...merge(data, declared), pkg };
}
