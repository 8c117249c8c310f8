import type { Container, Outline, Span } from "./outline.ts";

/** Returns the containers with these ids, each inside the one before. Ids not found are skipped. */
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

/** Returns a CSS selector for a container, made of its tag name and its `data-page`. */
export function selectorOf(text: string, container: Container): string {
  const name = tagNameOf(text, container).replace(/[^\w\-\P{ASCII}]/gu, "\\$&");
  return `${name}[data-page='${container.id.replace(/['\\]/g, "\\$&")}']`;
}

/**
 * Returns a CSS selector for the body. The body may lack `data-page`, so the id goes in a CSS
 * comment, which still makes the selectors of different layouts differ.
 */
export function bodySelector(id: string): string {
  return `body/*${id.replaceAll("*", "%2A")}*/`;
}

function tagNameOf(text: string, { start }: Span): string {
  const tagName = /[^\s/>]+/y;
  tagName.lastIndex = start + 1;
  return tagName.exec(text)![0];
}
