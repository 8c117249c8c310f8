import { resolve } from "node:path";
import { type BuildCache, createBuildCache } from "../base/build_cache.ts";
import type { Data, Loose } from "../base/data.ts";
import type { SiteError } from "../base/site_error.ts";
import { dataDefaults, type DataRegistry } from "./data_rules.ts";
import { createEvents, type Events } from "../base/events.ts";
import type { ReadingRegistry } from "../config/reading_api.ts";
import { templateDefaults, type TemplateRegistry } from "./templating.ts";

/** The command that a site is loaded for. `build` is the step before a deploy, which fills caches. */
export type Mode = "dev" | "serve" | "export" | "build";

/** A function that the site's config supplies. */
export type Callback = (this: Loose, ...args: Loose[]) => Loose;

/** Folders relative to the root, each written like `./src/_data/`. */
export interface Directories {
  input: string;
  output: string;
  data: string;
  includes: string;
  layouts?: string;
}

/** Files to serve and export as they are. */
export interface Copy {
  /** A file, folder or glob, relative to the root. */
  from: string;
  /** Where they go in the output. Without it, they keep their place below the input folder. */
  to?: string;
  options: Data;
}

/** The bytes of a response or a file. */
export type Body = string | Uint8Array<ArrayBuffer>;

/** Everything that the config and its plugins declared. The rest of Slinkit reads only this. */
export interface Registry extends TemplateRegistry, DataRegistry, ReadingRegistry {
  /** The absolute path of the site's folder. */
  root: string;
  mode: Mode;
  /** The absolute path of the config file, if there is one. */
  configFile?: string;
  dirs: Directories;
  /** The folders and the prefix as the config wrote them, which Eleventy's plugins read. */
  given: { dir?: Partial<Directories>; pathPrefix?: string };
  /** Whether the site was made for Eleventy, so that its code may count on how that runs it. */
  isEleventy?: boolean;
  /** Whether the site was made for Eleventy 2 or before. */
  isVersion2?: boolean;
  /** Where the input was given as a file or a glob: the only files that may be pages. */
  inputGlob?: string;
  /** The URL path that the site lives under, with a slash at each end. */
  pathPrefix: string;
  quiet: boolean;
  events: Events;
  /** The keys of each page's data that `eleventy.after` is given. */
  dataFilterSelectors: Set<string>;
  /** Compiled sheets, scripts and templates, which outlast an index. */
  builds: BuildCache;
  /** Reports something that is probably a mistake, and goes on. */
  warn: (warning: SiteError) => void;

  /** Globs, relative to the root, of files that are not pages. */
  ignores: Set<string>;
  useGitIgnore: boolean;
  copies: Copy[];
  /** By output path, files that rendering gave rise to. Each is made when it is first needed. */
  generated: Map<string, () => Body | Promise<Body>>;
  /** Output folders, each with a trailing slash, that hold generated files with hashed names. */
  generatedFolders: Set<string>;
  /** Whether a page may give rise to a file outside those folders. */
  generatesAnywhere?: boolean;
  /** Whether `dynamic` and `redirectFrom` mean anything, and the export writes host files. */
  hosting: boolean;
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

/** A registry with Eleventy's defaults, and no language yet. */
export function createRegistry(
  root: string,
  { mode, warn }: Pick<Registry, "mode" | "warn">,
): Registry {
  return {
    root,
    mode,
    dirs: { input: "./", output: "./_site/", data: "./_data/", includes: "./_includes/" },
    given: {},
    pathPrefix: "/",
    quiet: false,
    events: createEvents(),
    dataFilterSelectors: new Set(),
    builds: createBuildCache(root, { saved: mode === "serve" }),
    warn,
    ...templateDefaults(),
    ...dataDefaults(),
    ignores: new Set(["**/node_modules/**", ".git/**"]),
    useGitIgnore: true,
    copies: [],
    generated: new Map(),
    generatedFolders: new Set(),
    hosting: false,
    allowedHosts: [],
    serverAmendments: [],
    serverOptions: {},
    watchTargets: [],
    watchIgnores: new Set(["**/node_modules/**", ".git/**"]),
  };
}

/** The absolute path of one of the site's folders. Layouts default to the includes folder. */
export function folderOf(registry: Registry, name: keyof Directories): string {
  return resolve(registry.root, registry.dirs[name] ?? registry.dirs.includes);
}
