import type { Config } from "../../config/config.ts";
import type { Loose } from "../../base/data.ts";

/** How to fetch a URL. Times are in seconds. */
export interface FetchOptions {
  /** Sent with the request, and never stored or printed. */
  headers?: Record<string, string>;
  /** How to read the body. Default: `json`. */
  type?: "json" | "text";
  /** How long a stored copy is used without asking again. Default: 3600. */
  maxAge?: number;
  /** How long one attempt may take, body included. Default: 10. */
  timeout?: number;
  /** How many more attempts follow a failure that may pass. Default: 2. */
  retries?: number;
}

/** Gets a URL's body: a recent copy, else the network's, else the last good copy. */
export type CachedFetch = <T = Loose>(url: string | URL, options?: FetchOptions) => Promise<T>;

/** Hands data files the function `cachedFetch`, which keeps its copies in this site's folder. */
export function remoteData(config: Config): void {
  const cachedFetch: CachedFetch = async (url, options) =>
    (await import("./fetch_with_cache.ts")).fetchWithCache(config, url, options);
  // Global data that is a function gets called, and so this one is wrapped.
  config.addGlobalData("cachedFetch", () => cachedFetch);
}
