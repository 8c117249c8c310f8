/** The third argument of a site's transition function. */
export interface TransitionContext {
  /**
   * Whether the visitor is going back in history, so that the transition should play in reverse.
   */
  back: boolean;
  /** Aborts when a newer visit cuts the transition short. */
  signal: AbortSignal;
}

/**
 * A site's own transition. Both containers stay in the page until the promise it returns settles.
 */
export type Transition = (
  from: HTMLElement,
  to: HTMLElement,
  context: TransitionContext,
) => unknown;

/** Everything needed to play one transition. */
export interface Play extends TransitionContext {
  /** The old page's container. */
  from: HTMLElement;
  /** The selectors of the old container and of the new one. */
  selectors: [string, string];
  /** Swaps in the new page and returns its container. */
  update(): HTMLElement;
  /** Sets temporary CSS rules for the transition, replacing any that were set before. */
  style(rules: string): void;
  /** The sticky and fixed elements of the kept layers, which must stay above the animation. */
  pinned: Element[];
}

/**
 * Returns the CSS `animation` declaration for the old container (step 0) or the new one (step 1).
 */
export function animationOf(step: number, back: boolean): string {
  return `animation:var(--slinkit-${!step === back ? "enter" : "leave"}) both ${
    back ? "reverse" : ""
  }`;
}

/**
 * Returns the CSS that animates and clips a container's View Transition snapshot, `slinkit-NAME`.
 */
export function snapshotRules(
  name: string,
  { x, y }: DOMRect,
  { newBox, pinned, back }: { newBox: DOMRect; pinned: Element[]; back: boolean },
): string {
  const isNew = name === "new";
  // Snapshots are painted over the whole page, so clip holes in them for the pinned elements.
  const holes = pinned.flatMap(withBackground).map((it) => it.getBoundingClientRect())
    .map((it) => `M${it.x - x} ${it.y - y}h${it.width}v${it.height}h-${it.width}z`).join("");
  return `::view-transition-${isNew ? name : "old"}(slinkit-${name}){${
    animationOf(+isNew, back)
  }}` +
    `::view-transition-group(slinkit-${name}){clip-path:inset(${newBox.y - y}px 0 0)}` +
    `::view-transition-image-pair(slinkit-${name})` +
    `{clip-path:path(evenodd,"M0 0h1e6v1e6h-1e6z${holes}")}`;
}

/**
 * Returns an element if it has a background, or else its outermost descendants that have one. A
 * hole for any other element would hide the content that shows through it.
 */
function withBackground(element: Element): Element[] {
  const { backgroundColor, backgroundImage } = getComputedStyle(element);
  return /rgba.* 0\)none/.test(backgroundColor + backgroundImage)
    ? [...element.children].flatMap(withBackground)
    : [element];
}

/** Returns the visible sticky and fixed elements that are in `parent` but outside `container`. */
export function pinnedAround(container: Element, parent: Element): Element[] {
  return parent === container ? [] : [...parent.children].flatMap((it) => {
    if (it.contains(container) || !/sticky|fixed/.test(getComputedStyle(it).position)) {
      return pinnedAround(container, it);
    }
    const box = it.getBoundingClientRect();
    const onTop = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
    return it.contains(onTop) ? [it] : [];
  });
}
