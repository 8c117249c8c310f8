import { setAttribute } from "./dom.ts";
import { childrenOf } from "./markup.ts";
import type { Style } from "./styles.ts";
import { onAbort, unlessAborted } from "./wait.ts";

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
  style: Style;
}

/** Plays the transition that CSS defines. It may fail before it has called `update`. */
export async function playStyled(
  { from, containers, update, style, back, signal }: Play,
): Promise<void> {
  const pinned = pinnedAround(from, document.body);
  /** Step 0 is the old container's, and 1 the new one's. */
  const animation = (step: number): string =>
    `animation:var(--slinkit-${!step === back ? "enter" : "leave"}) both ${back ? "reverse" : ""}`;

  if (document.startViewTransition as unknown) {
    // Only the containers are captured, so the kept layers stay live and can be clicked.
    const oldBox = from.getBoundingClientRect();
    style(`${containers[0]}{view-transition-name:slinkit-old}`);
    const transition = document.startViewTransition(() => {
      const newBox = update().getBoundingClientRect();
      // Snapshots are painted over everything, so cut out of them what should be on top.
      const holes = pinned.map((it) => it.getBoundingClientRect());
      const rules = [oldBox, newBox].map(({ x, y }, step) => {
        const age = step ? "new" : "old";
        const path = holes.map((it) =>
          `M${it.x - x} ${it.y - y}h${it.width}v${it.height}h-${it.width}z`
        ).join("");
        return `::view-transition-${age}(slinkit-${age}){${animation(step)}}` +
          `::view-transition-group(slinkit-${age}){clip-path:inset(${newBox.y - y}px 0 0)}` +
          `::view-transition-image-pair(slinkit-${age})` +
          `{clip-path:path(evenodd,"M0 0h1e6v1e6h-1e6z${path}")}`;
      });
      style(`${containers[1]}{view-transition-name:slinkit-new}${rules.join("")}`);
    });
    onAbort(signal, () => transition.skipTransition());
    // This rejects whenever the animation is skipped.
    transition.ready.catch(() => {});
    return transition.finished;
  }

  // An animated container is a stacking context, and would cover what has no z-index.
  for (const it of pinned.filter((it) => getComputedStyle(it).zIndex === "auto")) {
    const raised = it.animate({ zIndex: [1, 1] }, 1e6);
    onAbort(signal, () => raised.cancel());
  }
  for (const step of [0, 1]) {
    const container = step ? update() : from;
    const selector = containers[step];
    style(`${selector}{${animation(step)}!important}:has(>${selector}){overflow-x:clip}`);
    await unlessAborted(
      signal,
      Promise.allSettled(container.getAnimations().map((it) => it.finished)),
    );
  }
}

/** The sticky and fixed parts of the kept layers that the reader can see. */
function pinnedAround(container: Element, parent: Element): Element[] {
  return parent === container ? [] : [...parent.children].flatMap((it) => {
    if (it.contains(container) || !/sticky|fixed/.test(getComputedStyle(it).position)) {
      return pinnedAround(container, it);
    }
    const box = it.getBoundingClientRect();
    const onTop = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
    return it.contains(onTop) ? [it] : [];
  });
}

/** Plays a site's function, with the old container fixed where the reader last saw it. */
export async function playScripted(
  transition: Transition,
  { from, update, back, signal }: Play,
): Promise<void> {
  const box = from.getBoundingClientRect();
  // The body itself never leaves, so another element takes what it held.
  if (from === document.body) {
    from = document.createElement("div");
    setAttribute(from, "data-page", document.body.getAttribute("data-page"));
    from.append(...childrenOf(document.body));
    document.body.after(from);
  }
  onAbort(signal, () => from.remove());
  from.inert = true;
  from.style.cssText += `;position:fixed;box-sizing:border-box;margin:0;` +
    `left:${box.x}px;top:${box.y}px;width:${box.width}px;height:${box.height}px`;
  await unlessAborted(signal, transition(from, update(), { back, signal }));
}
