import type { Config } from "../../config/config.ts";
import type { Data } from "../../base/data.ts";
import type { Item } from "../../routes/item.ts";
import { SiteError } from "../../base/site_error.ts";
import { escapeXml, textElement, xmlDocument } from "./xml.ts";
import { absoluteUrls, addXmlPage, lastChange } from "./xml_page.ts";

/** What a feed holds, and what it says of itself. */
export interface FeedOptions {
  /** The collection whose pages are the entries. Default: `posts`. */
  collection?: string;
  /** Where the feed is. Default: `/feed.xml`. */
  path?: string;
  /** How many of the newest pages it holds. Default: 20. */
  limit?: number;
  /** The site's address, such as `https://example.com`. Default: `site.url` in the data. */
  url?: string;
  /** Default: `site.title`, or else the site's host name. */
  title?: string;
  /** Default: `site.description`. */
  description?: string;
  /** A name. Default: `site.author`, or else the title. */
  author?: string;
}

/** Adds an Atom feed of a collection, with each page's whole content. */
export function feed(config: Config, options: FeedOptions = {}): void {
  const { collection = "posts", path = "/feed.xml", limit = 20 } = options;
  if (typeof limit !== "number" || !(limit >= 1)) {
    throw new SiteError(`The feed's limit is "${limit}", which is not a number from 1 up.`, {
      hint: "For every page, give Infinity.",
    });
  }

  async function render({ site, collections, page }: Data): Promise<string> {
    const { withWholeUrls } = await import("./whole_urls.ts");
    const absolute = absoluteUrls(config, options.url ?? site?.url);
    const home = absolute("/");
    const title = options.title ?? site?.title ?? new URL(home).host;
    // A tag has no collection until a page has it, and a new blog has no post yet.
    const items = (await config.publicPages<Item>(collections[collection] ?? []))
      .sort((a, b) => a.date.getTime() - b.date.getTime())
      .reverse().slice(0, limit);
    const urls = new Set(collections.all.map(({ url }: Item) => url));
    const place = { home, isPage: (path: string) => urls.has(path) };
    const changes = items.map((item) => lastChange(item, config.root));
    const newest = changes.reduce((a, b) => a > b ? a : b, new Date(0));

    return xmlDocument([
      `<feed xmlns="http://www.w3.org/2005/Atom">`,
      textElement("id", absolute(page.url)),
      textElement("title", title),
      textElement("subtitle", options.description ?? site?.description),
      `<link rel="self" href="${escapeXml(absolute(page.url))}"/>`,
      `<link href="${escapeXml(home)}"/>`,
      textElement("updated", newest.toISOString()),
      authorElement(options.author ?? site?.author) || authorElement(title),
      ...items.flatMap((item, index) => {
        const url = absolute(item.url as string);
        const html = withWholeUrls(String(item.templateContent ?? ""), { ...place, page: url });
        return entry(item, { url, html, updated: changes[index]! });
      }),
      "</feed>",
    ]);
  }

  addXmlPage(config, { path, render });
}

function entry(
  item: Item,
  { url, html, updated }: { url: string; html: string; updated: Date },
): string[] {
  const { title, description, author } = item.data;
  return [
    "<entry>",
    textElement("id", url),
    textElement("title", title) || textElement("title", item.url),
    `<link href="${escapeXml(url)}"/>`,
    textElement("published", item.date.toISOString()),
    textElement("updated", updated.toISOString()),
    authorElement(author),
    textElement("summary", description),
    `<content type="html">${escapeXml(html)}</content>`,
    "</entry>",
  ];
}

/** Sites write an author as a name, or as an object that has one. */
function authorElement(author: string | Data | undefined): string {
  const name = textElement("name", typeof author === "string" ? author : author?.name);
  return name && `<author>${name}</author>`;
}
