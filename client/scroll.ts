import { PATIENCE } from "./base/limits.ts";

/** The left and top offsets of a container and of each element around it, outermost first. */
export type Offsets = [number, number][];

/** A site may scroll the window, or any element around its content. */
function scrollers(element: Element | null): Element[] {
  return element ? [...scrollers(element.parentElement), element] : [];
}

/** Where the page is scrolled to. */
export function offsetsOf(container: Element): Offsets {
  return scrollers(container).map((it) => [it.scrollLeft, it.scrollTop]);
}

/** Scrolls to the offsets, or else to the top. */
export function scrollPage(container: Element, offsets?: Offsets, frames = PATIENCE): void {
  scrollers(container).forEach((it, index) => {
    const [left, top] = offsets?.[index] ?? [0, 0];
    it.scrollTo({ left, top, behavior: "instant" });
  });
  // Images and scripts may be still to come. Try again, unless the reader has moved on.
  const state = (): string => location.href + offsetsOf(container);
  const reached = state();
  if (offsets && frames && reached !== location.href + offsets) {
    requestAnimationFrame(() => state() === reached && scrollPage(container, offsets, frames - 1));
  }
}
