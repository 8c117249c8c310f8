/** Sets an attribute, or removes it if `value` is null or undefined. */
export function setAttribute(element: Element, name: string, value?: string | null): void {
  if (value == null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

/** Returns `url` as an absolute URL, or undefined if it is missing or invalid. */
export function resolve(url: string | null, base: string | URL): string | undefined {
  return url !== null && URL.canParse(url, base) ? new URL(url, base).href : undefined;
}

/** Returns a URL without its hash, which is what identifies a page. */
export function pageOf(url: URL | Location): string {
  return url.href.split("#")[0]!;
}

/** Returns the element that the URL's hash names, if there is one. */
export const hashTarget = (): HTMLElement | null => document.querySelector(":target");

/** Strips a cache-busting query (`?v=123` or `?123`) from a URL or from a tag's HTML. */
export function unversioned(text: string): string {
  return text.replace(/\?(v=)?[\w.-]*("|$)/, "");
}
