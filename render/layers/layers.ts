import { HOLE, type Layer } from "../../client/protocol.ts";
import { contentHash } from "../base/hash.ts";
import type { Container, Outline, Span } from "./outline.ts";

/** The containers with these ids that nest, outermost first. An id without one is passed over. */
export function nestedContainers({ body, containers }: Outline, ids: string[]): Container[] {
  const nested: Container[] = [];
  for (const id of ids) {
    const outer = nested.at(-1) ?? body;
    const found = containers.find((it) =>
      it.id === id && it.start >= outer.start && it.end <= outer.end
    );
    if (found) nested.push(found);
  }
  return nested;
}

/**
 * Cuts a document into one layer for each span, where each span holds the next. Those that are the
 * same as in `last`, the layers of another page, need not be hashed again.
 */
export function cutLayers(
  text: string,
  spans: (Span & { id: string })[],
  last: Layer[] = [],
): Required<Layer>[] {
  return spans.map(({ id, start, end }, index) => {
    const inner = spans[index + 1];
    const html = inner
      ? text.slice(start, inner.start) + holeFor(text, inner) + text.slice(inner.end, end)
      : text.slice(start, end);
    return { id, hash: last[index]?.html === html ? last[index].hash : contentHash(html), html };
  });
}

/** A CSS selector for a container, by its tag name and its id. */
export function selectorOf(text: string, container: Container): string {
  return `${escape(tagNameOf(text, container))}[data-page="${escape(container.id)}"]`;
}

/** A CSS selector for the body. It need not have `data-page`, so its id is only a comment. */
export function bodySelector(id: string): string {
  return `body/*${encodeURIComponent(id)}*/`;
}

function escape(name: string): string {
  return name.replace(/[^\w/\-\P{ASCII}]/gu, "\\$&");
}

/** The hole has the container's own tag name, so that it implies the same end tags before it. */
function holeFor(text: string, container: Span): string {
  const name = tagNameOf(text, container);
  return `<${name} ${HOLE}></${name}>`;
}

function tagNameOf(text: string, { start }: Span): string {
  const tagName = /[^\s/>]+/y;
  tagName.lastIndex = start + 1;
  return tagName.exec(text)![0];
}
