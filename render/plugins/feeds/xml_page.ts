import { posix, resolve } from "node:path";
import type { Config } from "../../config/config.ts";
import type { Data } from "../../base/data.ts";
import { exists } from "../../base/disk.ts";
import { lineOfKey } from "../../source/front_matter.ts";
import type { Item } from "../../routes/item.ts";
import { readText } from "../../source/text_file.ts";
import { SiteError } from "../../base/site_error.ts";

/** A language of our own, so that these pages exist whichever ones the site has turned on. */
const FORMAT = "slinkit-xml";

/** Gives the whole URL of one of the site's URL paths, such as a page's `url`. */
export type Absolute = (path: string) => string;

/** Adds a page that `render` writes, unless the site has a page or a file at that path. */
export function addXmlPage(
  config: Config,
  { path, render }: { path: string; render: (data: Data) => string | Promise<string> },
): void {
  config.addTemplateFormats(FORMAT);
  config.addExtension(FORMAT, { compile: () => (data: Data) => data.renderXml(data) });
  const permalink = (): string => path;
  config.addTemplate(`${path.replace(/^\//, "")}.${FORMAT}`, "", {
    renderXml: render,
    slinkitFallback: true,
    layout: false,
    permalink,
    // The site's global data may compute every page's permalink.
    eleventyComputed: { permalink },
    eleventyExcludeFromCollections: true,
  });
}

/** Makes URLs whole, given the site's address. A path prefix replaces the address's own path. */
export function absoluteUrls(config: Config, address: unknown): Absolute {
  const url = URL.parse(String(address));
  if (!url || !/^https?:$/.test(url.protocol)) {
    const found = address === undefined ? "none is set" : `"${address}" is not one`;
    throw new SiteError(`A feed or a sitemap needs the site's address, and ${found}.`, {
      file: config.root,
      hint: "Put `url: https://example.com` in _data/site.yaml, or give the plugin a `url`.",
    });
  }
  // Without the preset the prefix is as the site wrote it, perhaps with no slash.
  const given = posix.join("/", config.pathPrefix, "/");
  const prefix = given === "/" ? url.pathname : encodePath(given);
  return (path) => url.origin + prefix.replace(/\/$/, "") + encodePath(path);
}

/** A page's URL is a file's path, and so a `?`, a `#` or a `%` in it is part of a name. */
function encodePath(path: string): string {
  return encodeURI(path.toWellFormed()).replace(/[?#]/g, encodeURIComponent);
}

/** When a page last changed: its `updated`, or else its date. */
export function lastChange({ data, date, inputPath }: Item, root: string): Date {
  const changed = new Date(data.updated ?? date);
  if (!Number.isNaN(changed.getTime())) return changed;
  const file = resolve(root, inputPath);
  throw new SiteError(`\`updated\` is "${data.updated}", which is not a date.`, {
    file,
    line: exists(file) ? lineOfKey(readText(file), "updated") : undefined,
    hint: "Write it as 2018-10-30.",
  });
}
