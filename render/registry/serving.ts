import type { Hono } from "hono";
import type { Callback, Data } from "../base/data.ts";

/** Whether a site is one that Slinkit hosts. */
export interface Hosting {
  /** Whether `dynamic` and `redirectFrom` mean anything, and the export writes host files. */
  hosting: boolean;
}

/** What the config declared for the servers, and about what `dev` watches. */
export interface Serving extends Hosting {
  /** Host names, beyond localhost and IP addresses, that the dev server answers to. */
  allowedHosts: string[];
  serverAmendments: Callback[];
  /** What those make of a stranger: the app that is asked, and its answers so far, by URL. */
  strangers?: { app: Promise<Hono>; answers: Map<string, Promise<boolean>> };
  /** The site's public address, from `site.url` in its data. */
  siteAddress?: string;
  /** The server that an export hands what it left out to, with no slash at its end. */
  serverOrigin?: string;
  /** How many seconds a request waits for its page. */
  serverTimeout: number;
  /** The code that was seen to change no collection. It outlasts an index: dev tries it only once. */
  harmlessCode: Set<string>;
  /** What `setServerOptions` was given. Only `dev` reads it. */
  serverOptions: Data;
  /** Files, folders and globs, relative to the root, that `dev` also reloads for. */
  watchTargets: { glob: string; resetConfig: boolean }[];
  /** Globs, relative to the root, of files whose changes `dev` passes over. */
  watchIgnores: Set<string>;
  /** How many milliseconds `dev` waits for further changes, where the config says. */
  watchDelay?: number;
}

/** No hosting, and nothing added. */
export function servingDefaults(): Serving {
  return {
    hosting: false,
    allowedHosts: [],
    serverAmendments: [],
    // Netlify's proxy gives up after 26.
    serverTimeout: 25,
    harmlessCode: new Set(),
    serverOptions: {},
    watchTargets: [],
    watchIgnores: new Set(["**/node_modules/**", ".git/**"]),
  };
}
