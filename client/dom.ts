/** The elements below `root` that match a selector, in document order. */
export function all<T extends Element = HTMLElement>(root: ParentNode, selector: string): T[] {
  return [...root.querySelectorAll<T>(selector)];
}

/** Sets an attribute, or removes it where there is no value. */
export function setAttribute(element: Element, name: string, value?: string | null): void {
  if (value == null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

/** A URL made absolute. One that is not valid stays as it is. */
export function resolve(url: string, base: string | URL): string {
  return URL.canParse(url, base) ? new URL(url, base).href : url;
}

/** What names a page in a URL: the path and the query string. */
export function pageOf(url: URL | Location): string {
  return url.pathname + url.search;
}
