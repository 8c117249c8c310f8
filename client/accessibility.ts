import { find } from "./base/copies.ts";
import { hashTarget, pageOf, setAttribute } from "./base/dom.ts";
import { nextEvent } from "./base/wait.ts";
import type { Plan } from "./plan.ts";

/** Adds an ARIA live region. It goes outside the body, so that no swap removes it. */
export function addLiveRegion(): HTMLElement {
  const region = document.createElement("div");
  region.ariaLive = "assertive";
  region.style = "position:fixed;inset:0;translate:-100%";
  document.body.after(region);
  return region;
}

/** Focuses the hash target, or else a new `autofocus` element, or else the new container. */
export function moveFocus({ added, copies, depth }: Plan): void {
  const target = hashTarget() ??
    (find(added, "[autofocus]").find((it) => it.live.offsetParent) ?? copies[depth]!).live;
  if (!target.matches("[tabindex],:enabled")) {
    setAttribute(target, "tabindex", "-1");
    nextEvent(target, "blur").then(() => setAttribute(target, "tabindex"));
  }
  target.focus({ preventScroll: true });
}

/** Sets `aria-current` on the links to `url` that lack it. Returns a function that undoes this. */
export function markCurrentLinks(url: URL | Location): () => void {
  const links = find<HTMLAnchorElement>(document, "a:not([aria-current])").filter((it) =>
    [it.href, `${it.href}/`].includes(pageOf(url)) &&
    // A link that an island rendered is left as it is, or hydration would find it changed.
    !it.closest("[data-island],slinkit-children")?.matches("[data-island]")
  );
  for (const link of links) link.ariaCurrent = "page";
  return () => {
    for (const link of links) link.ariaCurrent = null;
  };
}
