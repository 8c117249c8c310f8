/** What a transition function is given beside the two containers. */
export interface TransitionContext {
  /** Whether the reader is going back, so that it should play in reverse. */
  back: boolean;
  /** Aborts when a newer visit cuts the transition short. */
  signal: AbortSignal;
}

/** A site's own transition. Both containers are in the page until what it returns has settled. */
export type Transition = (
  from: HTMLElement,
  to: HTMLElement,
  context: TransitionContext,
) => unknown;

/** A transition to play. */
export interface Play extends TransitionContext {
  /** The container that leaves. */
  from: HTMLElement;
  /** The selectors of the old container and of the new one. */
  containers: [string, string];
  /** Swaps the page and gives the new container. */
  update(): HTMLElement;
  /** Sets the rules that the transition needs for the moment. */
  style(rules: string): void;
  /** The sticky and fixed parts of the kept layers, which have to stay on top. */
  pinned: Element[];
}

/** The declaration that animates a container. Step 0 is the old one's, and 1 the new one's. */
export function animationOf(step: number, back: boolean): string {
  return `animation:var(--slinkit-${!step === back ? "enter" : "leave"}) both ${
    back ? "reverse" : ""
  }`;
}

/** The rules that animate the snapshot `slinkit-NAME` of a container, and keep it in its place. */
export function snapshotRules(
  name: string,
  { x, y }: DOMRect,
  { newBox, pinned, back }: { newBox: DOMRect; pinned: Element[]; back: boolean },
): string {
  const isNew = name === "new";
  // Snapshots are painted over everything, so cut out of them what should be on top.
  const holes = pinned.map((it) => it.getBoundingClientRect())
    .map((it) => `M${it.x - x} ${it.y - y}h${it.width}v${it.height}h-${it.width}z`).join("");
  return `::view-transition-${isNew ? name : "old"}(slinkit-${name}){${
    animationOf(+isNew, back)
  }}` +
    `::view-transition-group(slinkit-${name}){clip-path:inset(${newBox.y - y}px 0 0)}` +
    `::view-transition-image-pair(slinkit-${name})` +
    `{clip-path:path(evenodd,"M0 0h1e6v1e6h-1e6z${holes}")}`;
}

/** The sticky and fixed parts of the kept layers that the reader can see. */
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
