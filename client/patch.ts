import { align } from "./align.ts";
import { childrenOf, type Copy, find } from "./base/copies.ts";
import { resolve, setAttribute, unversioned } from "./base/dom.ts";
import { HOLE } from "./protocol.ts";

type Attributes = Record<string, string | undefined>;

/** A change from one page's markup to another's. */
export interface Change {
  /** What the new page's relative URLs resolve against. */
  base: string;
  /** What the old page's did. */
  oldBase: string;
  /** For each node of either page that the other has too, its partner. An unchanged old one is its own. */
  pairs: Map<Copy, Copy>;
  /** The trees that have been put into the page. */
  added: Copy[];
  /** The nodes that have to leave it. */
  removed: Element[];
}

/**
 * Pairs two copies, and below them each node of `next` with one of `old` whose live node can be
 * turned into it. This is the slow half of a patch, and needs no click.
 */
export function match(old: Copy, next: Copy, change: Change): void {
  change.pairs.set(next, old).set(old, next);
  for (const [is, was] of align(old, next)) {
    if (essence(is, change.base) !== essence(was, change.oldBase)) continue;
    if (was.outerHTML && was.outerHTML === is.outerHTML) change.pairs.set(is, was).set(was, was);
    else match(was, is, change);
  }
}

/** What can't be changed in a live element without a reload, or without keeping stale state. */
function essence(node: Copy, base: string): unknown {
  return node.matches?.("script,style,link,template")
    ? unversioned(node.outerHTML) +
      resolve(node.getAttribute("href"), base)
    : node.matches?.("iframe,video,audio,input,textarea") &&
      `${find(node, "*").map((it) => it.getAttribute("src") ?? it.getAttribute("name"))}`;
}

/** Applies the difference between a copy and its partner to the live nodes, and ties it to them. */
export function patch(next: Copy, change: Change): void {
  const { pairs } = change;
  const old = pairs.get(next)!;
  const live = next.live = old.live;
  if (old.nodeValue !== next.nodeValue) live.nodeValue = next.nodeValue;
  if (next.attributes) patchAttributes(live, attributesOf(old), attributesOf(next));
  const olds = childrenOf(old);
  for (const child of olds) {
    if (!pairs.has(child) && !child.matches?.(`[${HOLE}]`)) change.removed.push(child.live);
  }
  // A script has rewritten this text, as one that formats a date does. Its version is now stale.
  const text = olds[0]?.nodeValue && !olds[1] && olds[0].live;
  if (text && !text.isConnected && old.textContent !== next.textContent) live.replaceChildren(text);

  let previous: Element | undefined;
  for (let child of childrenOf(next)) {
    const was = pairs.get(child);
    if (!was) {
      // A style sheet may have gone in ahead of the rest.
      if (!child.live.isConnected) insert(child.live, live, previous);
      change.added.push(child);
    } else if (pairs.get(was) === was) {
      child.replaceWith(child = was);
    } else patch(child, change);
    if (child.live.parentElement === live) previous = child.live;
  }
}

/** Puts a node after `previous`, or else first in `parent`. */
export function insert(node: Node, parent: Element, previous?: Element): void {
  if (previous) previous.after(node);
  else parent.prepend(node);
}

/** Applies the difference between two sets of attributes, class by class. */
export function patchAttributes(live: Element, old: Attributes, next: Attributes): void {
  for (const name in { ...old, ...next }) {
    if (old[name] === next[name]) continue;
    if (name === "class") {
      const [was, is] = [old, next].map((it): string[] => it[name]?.match(/\S+/g) ?? []);
      live.classList.remove(...was!.filter((it) => !is!.includes(it)));
      live.classList.add(...is!.filter((it) => !was!.includes(it)));
      if (live.classList[0] || is![0]) continue;
    }
    setAttribute(live, name, next[name]);
  }
}

function attributesOf(element: Element): Attributes {
  return Object.fromEntries([...element.attributes].map((it) => [it.name, it.value]));
}
