import { type DefaultTreeAdapterTypes as Tree, parse } from "parse5";

/** A stretch of a document, as offsets into its text. */
export interface Span {
  start: number;
  end: number;
}

/** An element with a `data-page` attribute, from its start tag to its end tag. */
export interface Container extends Span {
  id: string;
  /** Whether there is nothing but white space inside. */
  empty: boolean;
}

/** Where the parts of a document are, as a browser would parse it. */
export interface Outline {
  htmlAttributes: Record<string, string>;
  bodyAttributes: Record<string, string>;
  /** What is inside `<head>`, written or implied. */
  head: Span;
  /** What is inside `<body>`, written or implied. */
  body: Span;
  /** The containers inside the body, in document order. */
  containers: Container[];
}

/** Finds a document's head, body and containers. This is the only file that parses pages. */
export function outline(text: string): Outline {
  const document = parse(text, { sourceCodeLocationInfo: true });
  const html = child(document, "html")!;
  const head = child(html, "head")!;
  const body = child(html, "body") ?? child(html, "frameset")!;
  const bodyStart = body.sourceCodeLocation?.startOffset ?? firstOffset(body) ?? text.length;
  return {
    htmlAttributes: attributesOf(html),
    bodyAttributes: attributesOf(body),
    head: inside(head, bodyStart),
    body: inside(body, text.length),
    containers: findContainers(body, []),
  };
}

function child(parent: Tree.ParentNode, name: string): Tree.Element | undefined {
  return parent.childNodes.find((node): node is Tree.Element => node.nodeName === name);
}

function attributesOf({ attrs }: Tree.Element): Record<string, string> {
  return Object.fromEntries(attrs.map(({ name, value }) => [name, value]));
}

function firstOffset(element: Tree.Element): number | undefined {
  return element.childNodes[0]?.sourceCodeLocation?.startOffset;
}

/** What an element holds, even past its end tag, as the body can. `fallback` places an empty one. */
function inside(element: Tree.Element, fallback: number): Span {
  const tags = element.sourceCodeLocation;
  const start = tags?.startTag?.endOffset ?? firstOffset(element) ?? fallback;
  const last = element.childNodes.findLast((node) => !isBlank(node))?.sourceCodeLocation;
  return { start, end: Math.max(start, tags?.endTag?.startOffset ?? 0, last?.endOffset ?? 0) };
}

function isBlank(node: Tree.ChildNode): boolean {
  return "value" in node && node.value.trim() === "";
}

function findContainers(parent: Tree.Element, found: Container[]): Container[] {
  for (const node of parent.childNodes) {
    if (!("attrs" in node)) continue;
    const id = node.attrs.find(({ name }) => name === "data-page")?.value;
    const location = node.sourceCodeLocation;
    if (id !== undefined && location) {
      const empty = node.childNodes.every(isBlank);
      found.push({ id, start: location.startOffset, end: location.endOffset, empty });
    }
    findContainers(node, found);
  }
  return found;
}
