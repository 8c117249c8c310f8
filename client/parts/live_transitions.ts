/** The transitions that move the containers themselves, and not snapshots of them. */

import { childrenOf, find } from "../base/copies.ts";
import { setAttribute } from "../base/dom.ts";
import { animationOf, type Play, type Transition } from "../base/play.ts";
import { onAbort, unlessAborted } from "../base/wait.ts";

/** Plays a transition, unless it is one for View Transitions to play. */
export function playLive(play: Play, scripted?: Transition): Promise<void> | undefined {
  if (scripted) return playScripted(scripted, play);
  return document.startViewTransition as unknown ? undefined : playFallback(play);
}

/** Plays the transition that CSS defines, in a browser without View Transitions. */
async function playFallback(play: Play): Promise<void> {
  const { from, containers, update, style, back, signal } = play;
  raisePinned(play);
  for (const step of [0, 1]) {
    const container = step ? update() : from;
    const selector = containers[step];
    const fixed = find(container, "*").filter((it) => getComputedStyle(it).position === "fixed");
    const boxes = fixed.map((it) => it.getBoundingClientRect());
    const { x, y } = container.getBoundingClientRect();
    // What moves is the frame of the fixed elements in it, so give them their places in that.
    fixed.forEach((it, index) => {
      const box = boxes[index]!;
      const [left, top, width, height] = [box.x - x, box.y - y, box.width, box.height]
        .map((it) => `${it}px`);
      const place = { left, top, width, height, margin: 0, boxSizing: "border-box" };
      hold(it, { ...place, transform: "none", translate: "none" }, signal);
    });
    style(
      `${selector}{translate:0;${animationOf(step, back)}!important}` +
        `:has(>${selector}){overflow-x:clip}`,
    );
    await unlessAborted(
      signal,
      Promise.allSettled(container.getAnimations().map((it) => it.finished)),
    );
  }
}

/** Plays a site's function, with the old container fixed where the reader last saw it. */
async function playScripted(transition: Transition, play: Play): Promise<void> {
  const { update, back, signal } = play;
  let { from } = play;
  const box = from.getBoundingClientRect();
  raisePinned(play);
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

/** An animated container is a stacking context, and would cover what has no z-index. */
function raisePinned({ pinned, signal }: Play): void {
  for (const it of pinned) {
    if (getComputedStyle(it).zIndex === "auto") hold(it, { zIndex: 1 }, signal);
  }
}

/** Styles an element until a signal aborts, and leaves its attributes alone. */
function hold(element: Element, styles: Keyframe, signal: AbortSignal): void {
  const held = element.animate([styles, styles], 1e6);
  onAbort(signal, () => held.cancel());
}
