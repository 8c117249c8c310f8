/** The members of the config that are there for Eleventy's plugins. eleventy/ hands them in. */

import type { Data } from "../base/data.ts";
import type { Events } from "../base/events.ts";
import type { PluginFor } from "./plugin_api.ts";

/** How plugins print. Only warnings, errors and forced messages get through `--quiet`. */
export interface Logger {
  log(message: string): void;
  info(message: string): void;
  forceLog(message: string): void;
  warn(message: string): void;
  error(message: string): void;
  message(message: string, type?: string, color?: string, force?: boolean, prefix?: string): void;
  logWithOptions(options: Data): void;
}

/** Those members. */
export interface HandedApi<Config> {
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
  resolvePlugin(name: string): PluginFor<Config>;
}
