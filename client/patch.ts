import { align } from "./align.ts";
import { childrenOf, type Copy, find, HOLE } from "./base/copies.ts";
import { resolve, setAttribute, unversioned } from "./base/dom.ts";

/** A change from one page's markup to another's. */
export interface Change {
  /** What the new page's relative URLs resolve against. */
  base: string;
  /** The base URL of the old page. */
  oldBase: string;
  /** Maps matching old and new nodes to each other. An unchanged old node maps to itself. */
  pairs: Map<Copy, Copy>;
  /** The subtrees that are new to the document. */
  added: Copy[];
  /** The live nodes that must be removed from the document. */
  removed: Element[];
}

/**
 * Pairs `next` with `old`, and each descendant of `next` with an old node that can be patched into
 * it. This is the slow half of a patch. It doesn't touch the page, so a prefetch can do it.
 */
export function match(old: Copy, next: Copy, change: Change): void {
  change.pairs.set(next, old).set(old, next);
  const aligned = align(old, next);
  for (const is of childrenOf(next)) {
    const was = aligned.get(is);
    if (!was || identityOf(is, change.base) !== identityOf(was, change.oldBase)) {
      change.added.push(is);
    } else if (was.outerHTML && was.outerHTML === is.outerHTML) {
      change.pairs.set(is, was).set(was, was);
    } else match(was, is, change);
  }
}

/**
 * Returns a value that an old node and a new one must share to be paired, such as an iframe's
 * `src`. It covers what can't be patched without reloading a resource or keeping stale state.
 */
function identityOf(node: Copy, base: string): unknown {
  return node.matches?.("script,style,link,template")
    ? (node.matches("script") ? unversioned(node.outerHTML) : node.outerHTML) +
      resolve(node.getAttribute("href"), base)
    : node.matches?.("iframe,video,audio,input,textarea") &&
      `${find(node, "*").map((it) => it.getAttribute("src") ?? it.getAttribute("name"))}`;
}

/**
 * Patches the live DOM with the differences between `next` and the old copy that it is paired with.
 * Afterwards `next` refers to those live nodes.
 */
export function patch(next: Copy, change: Change): void {
  const { pairs } = change;
  const old = pairs.get(next)!;
  const live = next.live = old.live;
  if (old.nodeValue !== next.nodeValue) live.nodeValue = next.nodeValue;
  if (next.attributes) patchAttributes(old, next);
  if (live.matches?.("[data-slinkit=own]")) {
    // A script manages this element's content, except for an island's children or a container.
    const [was, is] = [old, next].map((it) => find(it, `slinkit-children,${HOLE}`)[0]);
    if (was && is) {
      match(was, is, change);
      patch(is, change);
    }
    return;
  }
  const olds = childrenOf(old);
  for (const child of olds) {
    if (!pairs.has(child) && !child.matches?.(HOLE)) change.removed.push(child.live);
  }
  // If a script replaced this text (say, to format a date) and the server's text has changed, the
  // script's version is stale. Put the server's text node back.
  const text = olds[0]?.nodeValue && !olds[1] && olds[0].live;
  if (text && !text.isConnected && old.textContent !== next.textContent) live.replaceChildren(text);

  let previous: Element | undefined;
  for (let child of childrenOf(next)) {
    const was = pairs.get(child);
    if (!was) {
      // `stageStylesheets` may have inserted this node already.
      if (!child.live.isConnected) insert(child.live, live, previous);
    } else if (pairs.get(was) === was) {
      child.replaceWith(child = was);
    } else patch(child, change);
    if (child.live.parentElement === live) previous = child.live;
  }
}

/** Inserts a node after `previous` or, without that, as the first child of `parent`. */
export function insert(node: Node, parent: Element, previous?: Element): void {
  if (previous) previous.after(node);
  else parent.prepend(node);
}

/** Applies the attribute changes from `old` to `next`. Classes that scripts added are kept. */
export function patchAttributes(old: Copy, next: Copy): void {
  const { live } = old;
  for (const { name } of [...old.attributes, ...next.attributes]) {
    const value = next.getAttribute(name);
    if (old.getAttribute(name) === value) continue;
    if (name === "class") {
      for (const it of [...old.classList, ...next.classList]) {
        const isWanted = next.classList.contains(it);
        if (isWanted !== old.classList.contains(it)) live.classList.toggle(it, isWanted);
      }
      if (live.classList[0] || next.classList[0]) continue;
    }
    setAttribute(live, name, value);
  }
}
