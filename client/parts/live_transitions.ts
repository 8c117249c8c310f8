/** Transitions that animate the container elements themselves, rather than snapshots of them. */

import { childrenOf, find } from "../base/copies.ts";
import { animationOf, type Play, type Transition } from "../base/play.ts";
import { onAbort } from "../base/wait.ts";

/**
 * Plays a site's scripted transition, or the CSS fallback. Returns undefined if the View
 * Transitions API should be used instead.
 */
export function playLive(play: Play, scripted?: Transition): Promise<void> | undefined {
  if (scripted) return playScripted(scripted, play);
  return document.startViewTransition as unknown ? undefined : playFallback(play);
}

/** Plays the transition that CSS defines, in a browser without View Transitions. */
async function playFallback(play: Play): Promise<void> {
  const { from, selectors, update, style, back, signal } = play;
  raisePinned(play);
  for (const step of [0, 1]) {
    const container = step ? update() : from;
    const selector = selectors[step];
    const fixed = find(container, "*").filter((it) => getComputedStyle(it).position === "fixed");
    const boxes = fixed.map((it) => it.getBoundingClientRect());
    const { x, y } = container.getBoundingClientRect();
    // A translated container becomes the containing block of its fixed descendants, so position
    // them relative to it to keep them where they were.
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

/** Runs a site's transition function, with the old container fixed at its place on screen. */
async function playScripted(transition: Transition, play: Play): Promise<void> {
  const { update, back, signal } = play;
  let { from } = play;
  const box = from.getBoundingClientRect();
  raisePinned(play);
  // The body can't be swapped out, so move its children into a `<div>` that can.
  if (from === document.body) {
    from = document.createElement("div");
    Object.assign(from.dataset, document.body.dataset);
    from.append(...childrenOf(document.body));
    document.body.after(from);
  }
  onAbort(signal, () => from.remove());
  from.inert = true;
  from.style.cssText += `;position:fixed;box-sizing:border-box;margin:0;` +
    `left:${box.x}px;top:${box.y}px;width:${box.width}px;height:${box.height}px`;
  await unlessAborted(signal, transition(from, update(), { back, signal }));
}

/**
 * Gives pinned elements a z-index, or the animated container's stacking context would cover them.
 */
function raisePinned({ pinned, signal }: Play): void {
  for (const it of pinned) {
    if (getComputedStyle(it).zIndex === "auto") hold(it, { zIndex: 1 }, signal);
  }
}

/** Applies styles until `signal` aborts. It uses an animation, so that no attribute changes. */
function hold(element: Element, styles: Keyframe, signal: AbortSignal): void {
  const held = element.animate([styles, styles], 1e6);
  onAbort(signal, () => held.cancel());
}

/** Waits until `promise` settles or `signal` aborts, whichever comes first. */
function unlessAborted(signal: AbortSignal, promise: unknown): Promise<unknown> {
  return Promise.race([promise, new Promise<void>((done) => onAbort(signal, done))]);
}
