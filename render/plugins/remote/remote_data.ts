import type { Loose } from "../../base/data.ts";
import type { Config } from "../../config/config.ts";
import type { FetchOptions } from "./fetch_options.ts";
import { createRenewals } from "./renewals.ts";

/** Gets a URL's body: a recent copy, else the network's, else the last good copy. */
export type CachedFetch = <T = Loose>(url: string | URL, options?: FetchOptions) => Promise<T>;

/** Hands data files the function `cachedFetch`, which keeps its copies in this site's folder. */
export function remoteData(config: Config): void {
  const renewals = config.mode === "serve" ? createRenewals(config) : undefined;
  const site = { root: config.root, mode: config.mode, renewals };
  const cachedFetch: CachedFetch = async (url, options) =>
    (await import("./fetch_with_cache.ts")).fetchWithCache(site, url, options);
  // Global data that is a function gets called, and so this one is wrapped.
  config.addGlobalData("cachedFetch", () => cachedFetch);
}
