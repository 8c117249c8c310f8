/**
 * An inert copy of a DOM node as the server sent it. `live` is the matching node in the document,
 * which scripts may have changed. Text nodes, comments and fragments have this type too, although
 * they lack an element's methods.
 */
export interface Copy extends HTMLElement {
  live: HTMLElement;
}

/** The name of the empty element that stands in a layer's copy for the container inside it. */
export const HOLE = "slinkit-hole";

/** Returns a node's children as an array, which later changes to the DOM don't affect. */
export function childrenOf(node: Node): Copy[] {
  return [...node.childNodes] as Copy[];
}

/** Returns the elements that match a selector in one or more trees, including their roots. */
export function find<T extends Element = Copy>(
  trees: Node | Node[] | undefined,
  selector: string,
): T[] {
  return ([trees].flat() as T[]).flatMap((it) => [it, ...it?.querySelectorAll?.(selector) ?? []])
    .filter((it) => it?.matches?.(selector)) as T[];
}
