import { parseFragment, serialize } from "parse5";
import { elementsOf, mapUrls } from "../../base/html_urls.ts";

/** Where some content is. */
export interface Place {
  /** The whole URL of its page. */
  page: string;
  /** The whole URL of the site's home page, which ends in the path prefix. */
  home: string;
  /** Whether the site has a page at a URL path, given without the prefix. */
  isPage: (path: string) => boolean;
}

/** Makes the URLs in a page's content whole, so that they work in a feed reader. */
export function withWholeUrls(html: string, { page, home, isPage }: Place): string {
  const prefix = new URL(home).pathname;

  function whole(url: string): string {
    // Authors leave the prefix out, but the `url` filter has put it on.
    const hasPrefix = url.startsWith(prefix) && !isPage(url.replace(/[?#].*/s, ""));
    const needsPrefix = /^\/(?!\/)/.test(url) && !hasPrefix;
    return (needsPrefix ? URL.parse(`.${url}`, home) : URL.parse(url, page))?.href ?? url;
  }

  const fragment = parseFragment(html, { scriptingEnabled: false });
  for (const element of elementsOf(fragment)) {
    for (const attribute of element.attrs) attribute.value = mapUrls(element, attribute, whole);
  }
  return serialize(fragment, { scriptingEnabled: false });
}
