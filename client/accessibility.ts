import { all, pageOf } from "./dom.ts";
import { find } from "./markup.ts";
import type { Plan } from "./plan.ts";
import { hashTarget } from "./scroll.ts";

/** Adds a live region, outside the body so that it outlasts any swap. The function fills it. */
export function createAnnouncer(): () => void {
  const region = document.createElement("div");
  region.setAttribute("aria-live", "assertive");
  region.style.cssText = "position:fixed;top:0;width:1px;height:1px;overflow:hidden;opacity:0";
  document.body.after(region);
  return () => region.textContent = document.title || location.pathname;
}

/** Focuses the hash target, or else a new `autofocus` element, or else the new container. */
export function moveFocus(container: HTMLElement, { added }: Plan): void {
  const target = hashTarget() ??
    added.flatMap((it) => find(it, "[autofocus]")).find((it) => it.live.offsetParent)?.live ??
    container;
  const focus = (): void => target.focus({ preventScroll: true });
  focus();
  if (document.activeElement === target || target.hasAttribute("tabindex")) return;
  target.tabIndex = -1;
  target.addEventListener("blur", () => target.removeAttribute("tabindex"), { once: true });
  focus();
}

/** Marks the links to the current page. The function takes those marks, and no others, off. */
export function markCurrentLinks(): () => void {
  const here = location.origin + pageOf(location);
  const links = all<HTMLAnchorElement>(document, "a[href]:not([aria-current])")
    .filter(({ href }) => href === here || `${href}/` === here);
  for (const link of links) link.setAttribute("aria-current", "page");
  return () => links.forEach((link) => link.removeAttribute("aria-current"));
}
