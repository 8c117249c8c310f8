import { SHEETS } from "./assets.ts";
import { resolve, setAttribute } from "./dom.ts";
import { type Copy, find, renew } from "./markup.ts";
import { type Change, patch, patchAttributes } from "./patch.ts";
import type { Plan } from "./plan.ts";
import { HOLE } from "./protocol.ts";
import type { Shown, ShownLayer } from "./shown.ts";

/**
 * Turns the shown page into the planned one. What has to leave is only listed, in `plan.removed`,
 * since a transition may still want the old container and its sheets.
 */
export function swap(shown: Shown, plan: Plan): void {
  const { partial, depth, head, copies, added, removed } = plan;
  const { documentElement, body } = document;
  patchAttributes(documentElement, shown.manifest.html, partial.html);
  patchAttributes(body, shown.manifest.body, partial.body);
  for (const sheet of find(head, SHEETS)) {
    setAttribute(sheet.live, "media", sheet.getAttribute("media"));
  }
  patch(shown.head, head, plan);

  // The browser would scroll to these as they go in. Focus is moved later, without scrolling.
  const autofocused = copies.flatMap((it) => it ? find(it, "[autofocus]") : []);
  for (const it of autofocused) it.live.autofocus = false;

  const layers = partial.layers.map((layer, index): ShownLayer => {
    const old = shown.layers[index]!;
    const copy = copies[index];
    if (index >= depth) return { ...layer, copy, element: index ? copy!.live : body };
    if (copy) patch(old.copy!, copy, plan);
    const kept = copy ? { ...layer, copy, element: old.element } : old;
    keepInner(kept.copy!, shown.layers[index + 1]!.element, plan);
    reloadRelative(kept.copy!, plan);
    return kept;
  });

  layers.forEach(({ element }, index) => {
    if (!index || index < depth) return;
    const hole = holeIn(layers[index - 1]!.copy!);
    if (index > depth) hole.live.replaceWith(element);
    hole.live = element;
  });
  const { copy, element } = layers[depth]!;
  if (depth) {
    const old = shown.layers[depth]!.element;
    old.before(element);
    removed.push(old);
  } else {
    removed.push(...body.childNodes as Iterable<Element>);
    body.prepend(copy!.live);
    copy!.live = body;
  }
  added.push(...copies.slice(depth) as Copy[]);

  // Some browsers won't play media that was made in another document.
  for (const tree of added) for (const it of find(tree, "video,audio")) renew(it);
  for (const it of autofocused) it.live.setAttribute("autofocus", it.getAttribute("autofocus")!);
  Object.assign(shown, { manifest: partial, head, layers, base: plan.newBase });
}

function holeIn(layer: Copy): Copy {
  return find(layer, `[${HOLE}]`)[0]!;
}

/** Where a patch has rebuilt what is around the next container, moves that to its new place. */
function keepInner(layer: Copy, inner: HTMLElement, { removed }: Change): void {
  const hole = holeIn(layer);
  if (hole.live === inner) return;
  const parent = hole.live.parentNode!;
  // Only `moveBefore` keeps frames from reloading.
  (parent.moveBefore ?? parent.insertBefore).call(parent, inner, hole.live);
  hole.live.remove();
  hole.live = inner;
  if (removed.includes(inner)) removed.splice(removed.indexOf(inner), 1);
}

/** Loads again what the same relative URL means under the new address. */
function reloadRelative(layer: Copy, { oldBase, newBase }: Change): void {
  for (const name of ["src", "srcset", "poster", "href"]) {
    for (const copy of find(layer, `[${name}]:not(a,script,use)`)) {
      const url = copy.getAttribute(name)!;
      if (!url || resolve(url, oldBase) === resolve(url, newBase)) continue;
      // Setting a frame's source would add a history entry, and a `<source>` ignores it.
      const player = name === "src" && copy.closest<Copy>("iframe,video,audio");
      if (player) renew(player);
      else copy.live.setAttribute(name, url);
    }
  }
}
