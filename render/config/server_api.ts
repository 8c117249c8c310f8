import type { Hono } from "hono";
import { type Data, isPlainObject } from "../base/data.ts";
import type { Serving } from "../registry/serving.ts";

/** Adds routes and middleware to the site's Hono app. */
export type ServerAmendment = (app: Hono, site: {
  /** The HTML of the page at a URL path, rendered now with extra data. */
  renderPage(url: string, data?: Data): Promise<string>;
}) => unknown;

/** The config methods for the servers, and for what `dev` watches. */
export interface ServerApi {
  /** Globs of files whose changes `dev` passes over. */
  readonly watchIgnores: Set<string>;
  /** Turns on `dynamic`, `redirectFrom` and the export's host files. The preset does. */
  setHosting(enabled: boolean): void;
  /** Lets the dev server answer to these host names, such as a tunnel's. `.a.com` has subdomains. */
  allowHosts(...hosts: string[]): void;
  /** Adds routes and middleware that run before Slinkit's own, and before any cache. */
  amendServer(amend: ServerAmendment): void;
  /** Sets the dev server's `port`, `headers` and `onRequest`, over earlier ones unless `replace`. */
  setServerOptions(options: Data, replace?: boolean): void;
  /** Makes `dev` reload for a file, folder or glob. With `resetConfig`, the config runs again. */
  addWatchTarget(glob: string, options?: { resetConfig?: boolean }): void;
  /** Sets how many milliseconds `dev` waits for further changes before it reloads. */
  setWatchThrottleWaitTime(milliseconds: number): void;
}

/** The server methods over a registry. */
export function serverApi(registry: Serving): ServerApi {
  return {
    watchIgnores: registry.watchIgnores,
    setHosting: (enabled) => void (registry.hosting = enabled),
    allowHosts: (...hosts) => void registry.allowedHosts.push(...hosts),
    amendServer: (amend) => void registry.serverAmendments.push(amend),
    setServerOptions(options = {}, replace = false) {
      if (replace) registry.serverOptions = {};
      const all = registry.serverOptions;
      for (const [key, value] of Object.entries(options)) {
        all[key] = isPlainObject(value) ? { ...all[key], ...value } : value;
      }
    },
    addWatchTarget(globs, { resetConfig = false } = {}) {
      for (const glob of [globs].flat()) registry.watchTargets.push({ glob, resetConfig });
    },
    setWatchThrottleWaitTime: (milliseconds = 0) => void (registry.watchDelay = milliseconds),
  };
}
