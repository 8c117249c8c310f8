import { childrenOf, type Copy, find, HOLE } from "./base/copies.ts";

/** A page's markup, cut at each container. */
export interface Markup {
  /** The `<html>` element, with the head and a placeholder for the body. */
  root: Copy;
  /** Each layer, starting with the body. The `live` node of each is its container. */
  copies: Copy[];
}

type Parser = (html: string, options: { sanitizer: object }) => Document;

/** An inert document, in which nothing loads, plays or runs. */
const inert = document.cloneNode() as Document;

/** Matches a `<noscript>` up to its end tag, or else something in which a tag is only text. */
const NOSCRIPT = /(<noscript.*?>)(.*?)(?=<\/noscript)|<(script|textarea).*?<\/\3|="[^"]*"/gis;

/** Parses a page without loading or running anything. */
export function parse(html: string): Document {
  // With scripting on, the content of `<noscript>` is text. This parser has it off, and would end
  // the head at an `<img>` there. So the content goes in `<noframes>`, which always holds text.
  const page = (Document.parseHTMLUnsafe as Parser)(
    html.replace(NOSCRIPT, (all, tag, text) => tag ? `${tag}<noframes>${text}</noframes>` : all),
    // Without this, Chrome drops comments.
    { sanitizer: {} },
  );
  for (const it of find(page, "noscript noframes")) it.replaceWith(it.textContent);
  return page;
}

/**
 * Copies the markup of the document, or of a parsed page, given the selectors of its containers.
 * The `live` nodes of a parsed page are the ones to insert in the document.
 */
export function cut(page: Document, containers: string[]): Markup {
  const isShown = page === document;

  /** Copies a tree, with an empty placeholder element in place of the container `inner`. */
  function copyOf(node: Node, inner?: Element | null): Copy {
    const copy =
      (node === inner
        ? inert.createElement(HOLE)
        : inert.importNode(node, (node as Element).matches?.("template"))) as Copy;
    copy.live = node as HTMLElement;
    if (node === inner) {
      if (!isShown) inner.replaceWith(copy.live = copy.cloneNode() as HTMLElement);
    } else if (inner || !isShown) {
      // A visit always replaces the document's innermost layer, so its content is not copied.
      for (const child of childrenOf(node)) copy.append(copyOf(child, inner));
    }
    return copy;
  }

  const [root, ...copies] = ["html", ...containers].map((it) => page.querySelector(it))
    .map((it, index, all) => it ? copyOf(it, all[index + 1]) : {} as Copy);
  // `isConnected` must mean that a node is in the document.
  if (!isShown) root!.live.remove();
  // The manifest is the last thing that the server puts in the head. Scripts added what follows.
  for (const it of find(root, "#slinkit~*")) it.remove();
  return { root: root!, copies };
}
