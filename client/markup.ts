import { setAttribute } from "./dom.ts";
import { HOLE } from "./protocol.ts";

/**
 * An inert copy of a node as the server sent it, tied to the node that the reader sees. Scripts
 * change only `live`. Text, comments and fragments are copies too, and lack what elements have.
 */
export interface Copy extends HTMLElement {
  live: HTMLElement;
  /** Set on a snapshot of the first page, which holds what scripts did before it was taken. */
  scripted?: boolean;
}

/** A document in which nothing loads, plays or runs. */
const inert = document.cloneNode() as Document;

/** Parses markup without side effects. Each copy's `live` is ready to go into the page. */
export function parse(html: string): Copy {
  const template = document.createElement("template");
  template.setHTMLUnsafe(html);
  // Where scripts run, as they do in the page, this is text.
  for (const it of find(template.content, "noscript:has(*)")) it.textContent = it.innerHTML;
  return copyOf(template.content);
}

/** Parses the layer at `index`. The first is what is inside the body; the rest are one element. */
export function parseLayer(html: string, index: number): Copy {
  return index ? parse(html).firstChild as Copy : parse(html);
}

/** Copies a tree, with a hole in place of `inner`. */
export function copyOf(node: Node, inner?: Element | null): Copy {
  const copy =
    (node === inner
      ? inert.createElement(inner.localName)
      : inert.importNode(node, node.nodeName === "TEMPLATE")) as Copy;
  copy.live = node as HTMLElement;
  if (node === inner) setAttribute(copy, HOLE, "");
  else for (const child of childrenOf(node)) copy.append(copyOf(child, inner));
  return copy;
}

/** A node's children, as a list that doesn't change with it. */
export function childrenOf(node: Node): Copy[] {
  return [...node.childNodes] as Copy[];
}

/** The elements that match a selector, `root` included. */
export function find<T extends Element = Copy>(root: Node | undefined, selector: string): T[] {
  return ([root, ...(root as Element)?.querySelectorAll?.(selector) ?? []] as T[])
    .filter((it) => it?.matches?.(selector));
}

/** Puts a new element in place of a live one, by default its clone, made in the live document. */
export function renew(copy: Copy, fresh: HTMLElement = document.importNode(copy.live)): void {
  fresh.append(...childrenOf(copy.live));
  copy.live.replaceWith(fresh);
  copy.live = fresh;
}
