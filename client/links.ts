import { resolve } from "./dom.ts";

/** The link that an event is on, be it in SVG or in a shadow tree. */
export function linkOf(event: Event): Element | undefined {
  return (event.composedPath() as Element[]).find((it) => it.matches?.(":any-link"));
}

/** Where a link leads in this tab. Gives nothing for a download, or for another target. */
export function destinationOf(link: Element): URL | undefined {
  const href = resolve(
    link.getAttribute("href") ?? link.getAttribute("xlink:href")!,
    document.baseURI,
  );
  const target = link.getAttribute("target") ??
    document.querySelector("base")?.getAttribute("target");
  const stays = /^(_self)?$/i.test(target ?? "") && !link.hasAttribute("download");
  return stays && URL.canParse(href) ? new URL(href) : undefined;
}

/** The value of `data-NAME` on an element or on the nearest one around it, across shadow roots. */
export function setting(element: Element | undefined, name: string): string | undefined {
  return element && (element.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ??
    setting((element.getRootNode() as ShadowRoot).host, name));
}

/** Whether a URL could be one of the site's pages, rather than a file or a place in this page. */
export function isVisitable(url: URL, prefix: string): boolean {
  const isInSite = `${url.href.split(/[?#]/)[0]}/`.startsWith(location.origin + prefix);
  return isInSite && !/\.(?!html?$)[a-z]\w*$/i.test(url.pathname) && !isHashLink(url);
}

/** Whether a URL names a place in the current page. */
export function isHashLink({ href }: URL): boolean {
  return href.startsWith(`${location.href.split("#")[0]}#`);
}
