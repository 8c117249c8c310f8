import { join } from "node:path";
import process from "node:process";
import type { Config } from "../config/config.ts";
import type { Registry } from "../registry/registry.ts";
import type { Data } from "../base/data.ts";
import { exists } from "../base/disk.ts";
import { formatOf } from "../source/templates.ts";
import { ELEVENTY_VERSION } from "./version.ts";

/** What Eleventy calls the command: to a site, our production server is a build. */
export function runModeOf(registry: Registry): "serve" | "build" {
  return registry.mode === "dev" ? "serve" : "build";
}

/** Sets the variables that a config and its plugins read, some of them as they are imported. */
export function setEnvironment(registry: Registry): void {
  Object.assign(process.env, {
    ELEVENTY_ROOT: registry.root,
    ELEVENTY_RUN_MODE: runModeOf(registry),
    ELEVENTY_SOURCE: "cli",
    ELEVENTY_VERSION,
  });
}

/**
 * Makes `process.argv` look like Eleventy's. Sites look in it for `--serve`, and Sass resolves
 * `pkg:` URLs from the script that it names, so that must be a file in the site.
 */
export function setArguments({ root, configFile, mode }: Registry): void {
  if (process.cwd() !== root || !configFile) return;
  const manifest = join(root, "package.json");
  const flags = process.argv.slice(2).filter((it) => it.startsWith("--") && it !== "--serve");
  if (mode === "dev") flags.push("--serve");
  process.argv = [process.execPath, exists(manifest) ? manifest : configFile, ...flags];
}

/** Emits the events with which Eleventy hands plugins the finished config. */
export async function announceConfig(registry: Registry, config: Config & Data): Promise<void> {
  const { events, dirs, root, configFile } = registry;
  await events.emit("eleventy.config", {
    userConfig: config,
    config,
    directories: dirs,
    getConfig: () => config,
    getPathPrefix: () => registry.pathPrefix,
  });
  const env = { source: "cli", runMode: runModeOf(registry), config: configFile, root };
  await events.emit("eleventy.env", env);
  await events.emit("eleventy.extensionmap", {
    getKey: (path: string) => formatOf(registry, path),
    hasEngine: (path: string) => formatOf(registry, `.${path}`) !== undefined,
    removeTemplateExtension(path: string): string {
      const format = formatOf(registry, path);
      return format ? path.slice(0, -format.length - 1) : path;
    },
  });
  await events.emit("eleventy.directories", dirs);
}
