import { pageOf, setAttribute } from "./dom.ts";
import { find } from "./markup.ts";
import type { Plan } from "./plan.ts";
import { nextEvent } from "./wait.ts";

/** Adds a live region, outside the body so that it outlasts any swap. */
export function addLiveRegion(): HTMLElement {
  const region = document.createElement("div");
  setAttribute(region, "aria-live", "assertive");
  region.style.cssText = "position:fixed;top:0;width:1px;height:1px;overflow:clip;opacity:0";
  document.body.after(region);
  return region;
}

/** Focuses the hash target, or else a new `autofocus` element, or else the new container. */
export function moveFocus({ added, copies, depth }: Plan): void {
  const target = location.hash && document.querySelector<HTMLElement>(":target") ||
    [
      ...added.flatMap((it) => find(it, "[autofocus]")).filter((it) => it.live.offsetParent),
      copies[depth],
    ][0]!.live;
  if (target.tabIndex < 0 && !target.matches("[tabindex]") || target.matches("a:not([href])")) {
    target.tabIndex = -1;
    nextEvent(target, "blur").then(() => setAttribute(target, "tabindex"));
  }
  target.focus({ preventScroll: true });
}

/** Marks the links to the current page. The function takes those marks, and no others, off. */
export function markCurrentLinks(): () => void {
  const links = find<HTMLAnchorElement>(document, "a:not([aria-current])")
    .filter(({ href }) => [href, `${href}/`].includes(pageOf(location)));
  links.forEach((link) => setAttribute(link, "aria-current", "page"));
  return () => links.forEach((link) => setAttribute(link, "aria-current"));
}
