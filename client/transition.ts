import { all, setAttribute } from "./dom.ts";
import { nextEvent } from "./wait.ts";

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
  name: string;
  /** The container that leaves. */
  from: HTMLElement;
  /** Swaps the page and gives the new container. It does nothing more when it is called again. */
  update(): HTMLElement;
  /** The shell's own sheet. */
  sheet: CSSStyleSheet;
}

const ROLE = "data-slinkit-role";

/** Plays a transition that is defined in CSS. It may fail before it has called `update`. */
export async function playStyled(play: Play): Promise<void> {
  const root = document.documentElement;
  const pinned = pinnedAround(play.from);
  root.dataset.slinkitTransition = play.name;
  root.toggleAttribute("data-slinkit-back", play.back);
  try {
    await (document.startViewTransition as unknown ? playSnapshots : playInTurn)(play, pinned);
  } finally {
    delete root.dataset.slinkitTransition;
    delete root.dataset.slinkitBack;
    for (const it of all(root, `[${ROLE}]`)) it.removeAttribute(ROLE);
  }
}

/** Only the two containers are captured, so the kept layers stay live and can be clicked. */
async function playSnapshots({ from, update, signal, sheet }: Play, pinned: Element[]) {
  const oldBox = from.getBoundingClientRect();
  from.setAttribute(ROLE, "old");
  const transition = document.startViewTransition(() => {
    const to = update();
    to.setAttribute(ROLE, "new");
    // Snapshots are painted over everything, so cut out of them what should be on top.
    const newBox = to.getBoundingClientRect();
    const holes = pinned.map((it) => it.getBoundingClientRect());
    for (const [name, { x, y }] of [["old", oldBox], ["new", newBox]] as const) {
      const path = [new DOMRect(0, newBox.y, innerWidth, 1e6), ...holes]
        .map((it) => `M${it.x - x} ${it.y - y}h${it.width}v${it.height}h${-it.width}z`);
      sheet.insertRule(
        `::view-transition-group(slinkit-${name}){` +
          `overflow:clip;clip-path:path(evenodd,"${path.join("")}")}`,
      );
    }
  });
  signal.addEventListener("abort", () => transition.skipTransition());
  // This rejects whenever the animation is skipped.
  transition.ready.catch(() => {});
  await transition.finished.finally(() => {
    while (sheet.cssRules[1]) sheet.deleteRule(0);
  });
}

/** Without View Transitions the old container plays its part, and then the new one. */
async function playInTurn({ from, update, signal }: Play, pinned: Element[]) {
  // An animated container is a stacking context, and would cover what has no z-index.
  const raised = pinned.filter((it) => getComputedStyle(it).zIndex === "auto")
    .map((it) => it.animate({ zIndex: [1, 1] }, 1e6));
  const aborted = nextEvent(signal, "abort");
  const act = (container: Element, role: string): Promise<unknown> => {
    setAttribute(container, ROLE, role);
    const finished = container.getAnimations().map((it) => it.finished);
    return Promise.race([aborted, Promise.allSettled(finished)]);
  };
  await act(from, "leaving").then(() => {
    from.removeAttribute(ROLE);
    return act(update(), "entering");
  }).finally(() => raised.forEach((it) => it.cancel()));
}

/** The sticky and fixed parts of the kept layers that the reader can see. */
function pinnedAround(container: Element, parent: Element = document.body): Element[] {
  return parent === container ? [] : [...parent.children].flatMap((it) => {
    if (it.contains(container) || !/sticky|fixed/.test(getComputedStyle(it).position)) {
      return pinnedAround(container, it);
    }
    const { x, y, width, height } = it.getBoundingClientRect();
    return it.contains(document.elementFromPoint(x + width / 2, y + height / 2)) ? [it] : [];
  });
}

/** Plays a site's function, with the old container fixed where the reader last saw it. */
export async function playScripted(transition: Transition, play: Play): Promise<void> {
  const { back, signal } = play;
  let { from } = play;
  const { x, y, width, height } = from.getBoundingClientRect();
  // The body itself never leaves, so another element takes what it held.
  if (from === document.body) {
    from = document.createElement("div");
    setAttribute(from, "data-page", play.from.dataset.page);
    from.append(...play.from.childNodes);
    play.from.after(from);
  }
  from.inert = true;
  from.style.cssText += `;position:fixed;box-sizing:border-box;margin:0;` +
    `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
  try {
    const aborted = nextEvent(signal, "abort");
    await Promise.race([aborted, transition(from, play.update(), { back, signal })]);
  } finally {
    from.remove();
  }
}
