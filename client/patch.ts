import { align } from "./align.ts";
import { resolve, setAttribute } from "./dom.ts";
import { childrenOf, type Copy, find } from "./markup.ts";

type Attributes = Record<string, string | undefined>;

/** A change from one page's markup to another's. */
export interface Change {
  /** What the old page's relative URLs resolve against. */
  oldBase: string;
  /** What the new page's do. */
  newBase: string;
  /** The trees that have been put into the page. */
  added: Copy[];
  /** The nodes that have to leave it. */
  removed: Element[];
}

/** Pairs the children of `next` with those of `old` whose live nodes can be turned into them. */
export function match(old: Copy, next: Copy, { oldBase, newBase }: Change): Map<Copy, Copy> {
  return new Map(
    [...align(old, next)].filter(([is, was]) => essence(is, newBase) === essence(was, oldBase)),
  );
}

/** What can't be changed in a live element without a reload, or without keeping stale state. */
function essence(node: Copy, base: string): string {
  if (node.matches?.("script,style,link,template")) {
    const href = node.getAttribute("href");
    return node.outerHTML + (href && resolve(href, base));
  }
  return node.matches?.("iframe,video,audio,input,textarea")
    ? node.getAttribute("name") + find(node, "[src]").map((it) => it.getAttribute("src")).join()
    : "";
}

/** Applies the difference between two copies to the live nodes, and ties `next` to them. */
export function patch(old: Copy, next: Copy, change: Change): void {
  const live = next.live = old.live;
  if (next instanceof CharacterData) {
    if (old.nodeValue !== next.data) live.nodeValue = next.data;
    return;
  }
  if (next.attributes) patchAttributes(live, attributesOf(old), attributesOf(next));
  const pairs = match(old, next, change);
  const kept = new Set(pairs.values());
  const olds = childrenOf(old);
  for (const child of olds) if (!kept.has(child)) change.removed.push(child.live);
  // A script has rewritten this text, as one that formats a date does. Its version is now stale.
  const text = olds.length === 1 && olds[0] instanceof Text && olds[0].live;
  if (text && !text.parentNode && old.textContent !== next.textContent) live.replaceChildren(text);

  let previous: Element | undefined;
  for (let child of childrenOf(next)) {
    const was = pairs.get(child);
    if (!was) {
      // A style sheet may have gone in ahead of the rest.
      if (!child.live.isConnected) insert(child.live, live, previous);
      change.added.push(child);
    } else if (was.outerHTML && was.outerHTML === child.outerHTML) {
      child.replaceWith(child = was);
    } else patch(was, child, change);
    if (child.live.parentNode === live) previous = child.live;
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
    let value = next[name];
    if (name === "class") {
      const [was, is] = [old, next].map((it): string[] => it.class?.match(/\S+/g) ?? []);
      const byScript = [...live.classList].filter((it) => !was!.includes(it));
      const wanted = is!.filter((it) => !was!.includes(it) || live.classList.contains(it));
      value = [...new Set([...wanted, ...byScript])].join(" ") || value && "";
    }
    setAttribute(live, name, value);
  }
}

function attributesOf({ attributes }: Element): Attributes {
  return Object.fromEntries([...attributes].map(({ name, value }) => [name, value]));
}
