import { type Moved, type Partial, PROTOCOL } from "../../client/protocol.ts";
import { encodePath } from "../../render/base/url_path.ts";

/** A partial as it is sent or exported: without the markup of the layers that `omit` picks. */
export function partialJson(partial: Partial, omit: (hash: string) => boolean): string {
  const last = partial.layers.length - 1;
  // The innermost layer is always swapped in, and so is always sent.
  const layers = partial.layers.map((layer, index) =>
    index < last && omit(layer.hash) ? { id: layer.id, hash: layer.hash } : layer
  );
  return JSON.stringify({ ...partial, layers });
}

/** What stands in place of a partial where a page has moved to this decoded URL path. */
export function movedJson(path: string): string {
  return JSON.stringify({ slinkit: PROTOCOL, moved: encodePath(path) } satisfies Moved);
}
