import { AsyncLocalStorage } from "node:async_hooks";
import { posix } from "node:path";
import type { Callback, Data } from "../base/data.ts";

/** The length of a bundle file's name, without its extension. */
export const BUNDLE_NAME_LENGTH = 10;

/** How one kind of bundle is put together. */
export interface BundleOptions {
  /** The output folder of its files. Default: the root. */
  toFileDirectory?: string;
  /** The extension of its files. Default: its name. */
  outputFileExtension?: string;
  /** The paired shortcode that adds to it, or false for none. Default: its name. */
  shortcodeName?: string | false;
  /** Functions that the code goes through in turn. They may be async. */
  transforms?: Callback[];
  /** Whether a bucket that a page prints twice moves to the default one. Default: true. */
  hoist?: boolean;
  /** The export of a JavaScript template that adds to it, or false. Default: `bundle`. */
  bundleExportKey?: string | false;
  /** Moves the contents of the elements that match, such as `style`, into it. */
  bundleHtmlContentFromSelector?: string;
  /** Whether it is filled in after the site's transforms. Default: false, or true with a selector. */
  delayed?: boolean;
}

/** Some code that a template put in a bundle. */
export interface Addition {
  bundle: string;
  bucket: string;
  code: string;
}

/**
 * A site's bundles. What is added belongs to the render that added it and not to a URL, because a
 * page may be rendered more than once, and for several requests at a time.
 */
export interface Bundles {
  options: Map<string, BundleOptions>;
  /** What the render in progress has added. */
  current: AsyncLocalStorage<Addition[]>;
  /** What a page's own content added: by its `page` object, or by the data of one request. */
  ofContent: WeakMap<Data, Addition[]>;
}

/** No bundles. */
export function createBundles(): Bundles {
  return { options: new Map(), current: new AsyncLocalStorage(), ofContent: new WeakMap() };
}

/** The output path of a bundle's file with a name. */
export function bundlePath(name: string, [bundle, options]: [string, BundleOptions]): string {
  const extension = (options.outputFileExtension || bundle).replace(/^\./, "");
  return posix.join("/", options.toFileDirectory || "", `${name}.${extension}`).slice(1);
}
