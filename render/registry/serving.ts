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
    serverOptions: {},
    watchTargets: [],
    watchIgnores: new Set(["**/node_modules/**", ".git/**"]),
  };
}
