import { posix } from "node:path";
import type { Body, Data } from "../base/data.ts";
import { BUNDLE_NAME_LENGTH, bundlePath, type Bundles, createBundles } from "./bundles.ts";

/** A page that anyone may see, as it is sent. */
export interface FinishedPage {
  /** Its URL path, without the path prefix. */
  url: string;
  data: Data;
  html: string;
}

/** Makes a folder's files, by their paths in it, from all of a site's public pages. */
export type Derive = (pages: FinishedPage[]) => Map<string, Body> | Promise<Map<string, Body>>;

/** Where a site is published, and the files that rendering adds to it. */
export interface Output {
  /** The URL path that the site lives under, with a slash at each end. */
  pathPrefix: string;
  /** By output path, files that rendering gave rise to. Each is made when it is first needed. */
  generated: Map<string, () => Body | Promise<Body>>;
  /** Of those, the ones that are a file on disk as it is, and can be sent in parts: its path. */
  linkedFiles: Map<string, string>;
  /** Output folders, each with a trailing slash, that hold generated files with hashed names. */
  generatedFolders: Set<string>;
  /** Whether a page may give rise to a file outside those folders. */
  generatesAnywhere?: boolean;
  /** By output folder, with a trailing slash: what makes its files from the finished pages. */
  derivedFolders: Map<string, Derive>;
  bundles: Bundles;
}

/** An output at the root, with no file yet. */
export function outputDefaults(): Output {
  return {
    pathPrefix: "/",
    generated: new Map(),
    linkedFiles: new Map(),
    generatedFolders: new Set(),
    derivedFolders: new Map(),
    bundles: createBundles(),
  };
}

/** Whether an output path is that of a generated file whose name changes with its content. */
export function isHashed({ bundles, generatedFolders }: Output, path: string): boolean {
  const name = posix.basename(path).slice(0, BUNDLE_NAME_LENGTH);
  return /^[\w-]+$/.test(name) &&
      [...bundles.options].some((it) => bundlePath(name, it) === path) ||
    [...generatedFolders].some((folder) => path.startsWith(folder));
}
