import { AsyncLocalStorage } from "node:async_hooks";
import type { Callback, Registry } from "../registry/registry.ts";
import { type Data, isPlainObject } from "../base/data.ts";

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

/** Runs a render so that what it adds to bundles joins `additions`. */
export function collectCode<T>({ bundles }: Registry, additions: Addition[], render: () => T): T {
  return bundles.options.size === 0 ? render() : bundles.current.run(additions, render);
}

/** The buckets that a template names: one, several with commas, or a list. */
export function bucketsOf(buckets: unknown): string[] {
  if (Array.isArray(buckets)) return buckets;
  return typeof buckets === "string" && buckets ? buckets.split(",") : ["default"];
}

/** Adds code, or a list of pieces, to a bundle of the page that is being rendered. */
export function addCode(
  { bundles }: Registry,
  { bundle, code, buckets }: { bundle: string; code: unknown; buckets?: unknown },
): void {
  const pieces = [code ?? []].flat().map((piece) => String(piece).trim()).filter(Boolean);
  for (const bucket of bucketsOf(buckets)) {
    bundles.current.getStore()?.push(...pieces.map((code) => ({ bundle, bucket, code })));
  }
}

/** Adds what a JavaScript template exports for bundles: text, or text by bundle and by bucket. */
export function addExportedCode(registry: Registry, template: Data): void {
  for (const [bundle, { bundleExportKey: key = "bundle" }] of registry.bundles.options) {
    const exported = key && template[key];
    const own = isPlainObject(exported) ? exported[bundle] : exported;
    for (const [buckets, code] of Object.entries(isPlainObject(own) ? own : { default: own })) {
      if (typeof code === "string") addCode(registry, { bundle, code, buckets });
    }
  }
}
