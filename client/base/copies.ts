/**
 * An inert copy of a node as the server sent it, tied to the node that the reader sees. Scripts
 * change only `live`. Text, comments and fragments are copies too, and lack what elements have.
 */
export interface Copy extends HTMLElement {
  live: HTMLElement;
  /** Set on a snapshot of the first page, which holds what scripts did before it was taken. */
  scripted?: boolean;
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
