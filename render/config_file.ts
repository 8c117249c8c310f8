import { basename, join } from "node:path";
import { exists } from "./base/disk.ts";

export { type ImportSettings, importSettings } from "./imports/settings.ts";
export { findImport } from "./imports/map_import.ts";
export { isInstalled } from "./imports/packages.ts";

const ENDINGS = ["js", "mjs", "cjs", "ts", "mts", "cts"];

const NAMES = [
  "slinkit.config.ts",
  "slinkit.config.js",
  "slinkit.config.mjs",
  ...ENDINGS.map((ending) => `buildawesome.config.${ending}`),
  ".eleventy.js",
  ...ENDINGS.map((ending) => `eleventy.config.${ending}`),
];

/** The absolute path of the config file in a folder, if it has one. */
export function findConfigFile(root: string): string | undefined {
  return NAMES.map((name) => join(root, name)).find(exists);
}

/** Every file in a folder that has a config's name, the one that is read first. */
export function listConfigFiles(root: string): string[] {
  return NAMES.map((name) => join(root, name)).filter(exists);
}

/** Whether a config file is Eleventy's. Undefined where no name tells: `--config` may give any. */
export function hasEleventyName(root: string, configFile?: string): boolean | undefined {
  const name = [configFile, findConfigFile(root)].map((file) => basename(file ?? ""))
    .find((name) => /slinkit|eleventy|11ty|buildawesome/i.test(name));
  return name === undefined ? undefined : !/slinkit/i.test(name);
}
