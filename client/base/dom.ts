/** Sets an attribute, or removes it where there is no value. */
export function setAttribute(element: Element, name: string, value?: string | null): void {
  if (value == null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

/** A URL made absolute. Gives nothing for one that is missing or not valid. */
export function resolve(url: string | null, base: string | URL): string | undefined {
  return url !== null && URL.canParse(url, base) ? new URL(url, base).href : undefined;
}

/** What names a page in a URL: all but the hash. */
export function pageOf(url: URL | Location): string {
  return url.href.split("#")[0]!;
}

/** A URL, or a tag, without the `?v=…` or bare `?…` that is there to get past caches. */
export function unversioned(text: string): string {
  return text.replace(/\?(v=)?[\w.-]*("|$)/, "");
}
