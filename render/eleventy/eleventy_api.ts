import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Plugin } from "../config/config.ts";
import type { Events } from "../base/events.ts";
import type { Registry } from "../registry/registry.ts";
import type { Data } from "../base/data.ts";
import { exists } from "../base/disk.ts";
import { SiteError } from "../base/site_error.ts";
import { createLogger, type Logger } from "./logger.ts";
import * as eleventy from "./mod.ts";
import { checkVersion } from "./version.ts";

/** The parts of the config object that are there for Eleventy's plugins. */
export interface EleventyApi {
  /** Prints messages, unless the command is quiet. */
  readonly logger: Logger;
  /** The emitter behind `on`, `once` and `emit`. */
  readonly events: Events;
  /** The folders as the config gave them. Set once the config function has returned. */
  dir?: Data;
  /** Whether the site's package.json asks for Eleventy 2 or earlier. */
  isEleventy2(): boolean;
  /** Throws unless the Eleventy release that Slinkit matches is in a range, such as `>=3.0`. */
  versionCheck(range: string): void;
  /** One of Eleventy's own plugins, by a name such as `@11ty/eleventy/html-base-plugin`. */
  resolvePlugin(name: string): Plugin;
}

/** These tune how Eleventy watches, caches and serves, and never change what it writes. */
const WITHOUT_EFFECT = [
  "configureTemplateHandling",
  "setBrowserSyncConfig",
  "setChokidarConfig",
  "setConcurrency",
  "setServerPassthroughCopyBehavior",
  "setWatchJavaScriptDependencies",
];

/** Eleventy's own members of the config object, over a registry. */
export function eleventyApi(registry: Registry): EleventyApi & Data {
  const plugins: Record<string, Plugin> = {
    "@11ty/eleventy/html-base-plugin": eleventy.HtmlBasePlugin,
    "@11ty/eleventy/i18n-plugin": eleventy.I18nPlugin,
    "@11ty/eleventy/inputpath-to-url-plugin": eleventy.InputPathToUrlTransformPlugin,
    "@11ty/eleventy/render-plugin": eleventy.RenderPlugin,
  };
  const timer = { before() {}, after() {}, incrementCount() {} };
  const timers = { get: () => timer, add: (_: string, timed: unknown) => timed };
  return {
    ...Object.fromEntries(WITHOUT_EFFECT.map((name) => [name, () => {}])),
    logger: createLogger(registry),
    events: registry.events,
    isEleventy2: () => registry.isVersion2 === true,
    versionCheck: checkVersion,
    resolvePlugin(name) {
      if (Object.hasOwn(plugins, name)) return plugins[name]!;
      throw new SiteError(`resolvePlugin knows no "${name}".`, {
        hint: `It knows ${Object.keys(plugins).join(", ")}.`,
      });
    },
    isVirtualTemplate: (path: string) => registry.virtualTemplates.has(path),
    getConcurrency: () => 1,
    exists: (path: string) => exists(resolve(registry.root, path)),
    benchmarkManager: { get: () => timers },
    get DateTime() {
      return createRequire(import.meta.url)("luxon").DateTime;
    },
  };
}
