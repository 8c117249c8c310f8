import { childrenOf, type Copy, find } from "./base/copies.ts";
import { setAttribute } from "./base/dom.ts";
import { HOLE } from "./protocol.ts";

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
