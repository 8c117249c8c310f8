import { STYLESHEETS } from "./assets.ts";
import { childrenOf, type Copy, find, HOLE } from "./base/copies.ts";
import { setAttribute } from "./base/dom.ts";
import { patch, patchAttributes } from "./patch.ts";
import type { Plan } from "./plan.ts";
import type { Shown } from "./shown.ts";

/**
 * Turns the shown page into the planned one. Old nodes are not removed, only listed in
 * `plan.removed`, since a transition may still need the old container and its stylesheets.
 */
export function swap(shown: Shown, plan: Plan): void {
  const { root, copies, depth, removed } = plan;
  for (const it of find(root, STYLESHEETS)) {
    setAttribute(it.live, "media", it.getAttribute("media"));
  }
  patch(root, plan);

  let hole: Copy | undefined;
  copies.forEach((copy, index) => {
    const old = shown.copies[index]!;
    if (index > depth) hole!.live.replaceWith(copy.live);
    else if (hole && hole.live !== old.live) moveInto(hole.live, old.live);

    if (index < depth) patch(copy, plan);
    else if (index === depth && index) {
      removed.push(old.live);
      old.live.before(copy.live);
    } else if (index === depth) {
      // The body element can't be replaced, so replace its children.
      patchAttributes(old, copy);
      removed.push(...childrenOf(old.live));
      old.live.prepend(...childrenOf(copy.live));
      copy.live = old.live;
    }
    if (hole) hole.live = copy.live;
    hole = find(copy, HOLE)[0];
  });

  Object.assign(shown, plan);
}

/**
 * Moves a kept container to its placeholder, after a patch rebuilt the markup around it.
 * `moveBefore` is used if it exists, because any other move reloads iframes.
 */
function moveInto(hole: Element, container: Element): void {
  if (hole.moveBefore as unknown) hole.parentElement!.moveBefore(container, hole);
  else hole.before(container);
  hole.remove();
}
