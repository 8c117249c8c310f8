import { pageOf, resolve } from "./base/dom.ts";

/** The link that an event is on, be it in SVG or in a shadow tree. */
export function linkOf(event: Event): Element | undefined {
  return (event.composedPath() as Element[]).find((it) => it.matches?.(":any-link"));
}

/** Where a link leads in this tab. Gives nothing for a download, or for another target. */
export function destinationOf(link?: Element): URL | undefined {
  if (!link || link.matches("[download]")) return undefined;
  const { href } = link as SVGAElement;
  const url = resolve(href.baseVal ?? href, document.baseURI);
  const target = link.getAttribute("target") ?? document.querySelector("base")?.target;
  return url && (!target || target === "_self") ? new URL(url) : undefined;
}

/** The value of `data-NAME` on an element or on the nearest one around it, across shadow roots. */
export function setting(element: Element | undefined, name: string, test = ""): string | undefined {
  return element && (element.closest(`[data-${name}${test}]`)?.getAttribute(`data-${name}`) ??
    setting((element.getRootNode() as ShadowRoot).host, name, test));
}

/** Whether the author has left a link to the browser. */
export function isOff(link?: Element): boolean {
  return !!setting(link, "slinkit", "=off");
}

/**
 * Whether a URL could be one of the site's pages, rather than a file or a place in this page.
 * A text fragment takes a load, as only the browser can find and mark its text.
 */
export function isVisitable(url: URL, prefix: string): boolean {
  return `${pageOf(url)}/`.startsWith(location.origin + prefix) &&
    !url.hash.includes(":~:") && !url.href.startsWith(`${pageOf(location)}#`) &&
    !/\.(?!html?$)[a-z]\w*$/i.test(url.pathname);
}
