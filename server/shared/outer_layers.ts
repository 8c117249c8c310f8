import type { PartialSource, Span } from "../../render/load_site.ts";

/** A layer that has a container in it: the markup before that container, and the markup after. */
export interface OuterLayer {
  /** The `data-page` of the layer's own container. */
  id: string;
  /** Where the markup is in the page's HTML. */
  spans: Span[];
  text: string;
}

/** Returns every layer of a page but the innermost, starting with the body. */
export function outerLayers({ html, layers }: PartialSource): OuterLayer[] {
  return layers.slice(1).map((inner, index) => {
    const { id, start, end } = layers[index]!;
    const spans = [{ start, end: inner.start }, { start: inner.end, end }];
    return { id, spans, text: spans.map((it) => html.slice(it.start, it.end)).join("") };
  });
}
