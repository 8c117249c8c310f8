import { IN_HEAD, nestsInForeign, nestsInHtml, RAW_TEXT, VOID, WITHOUT_TEXT } from "./nesting.ts";
import type { Container, Outline } from "./outline.ts";

const SPACE = "[ \\t\\n\\r\\f]";
const NAME = `[^ \\t\\n\\r\\f"'<>/=]+`;
const VALUE = `"([^"]*)"|'([^']*)'|([^ \\t\\n\\r\\f"'>][^ \\t\\n\\r\\f>]*)(?=${SPACE}|>)`;
const ATTRIBUTE = `${SPACE}+(${NAME})(?:=(?:${VALUE}))?`;
const ATTRIBUTES = `(?:${ATTRIBUTE.replace(/\((?!\?)/g, "(?:")})*`;
const COMMENT = "<!--(?!-?>)(?:[^-]|-(?!-!?>))*-->";
const GAP = `(?:${SPACE}|${COMMENT})*`;

const OPENING = new RegExp(
  `^${GAP}(?:<!doctype[^>]*>)?${GAP}<html(${ATTRIBUTES})${SPACE}*>${GAP}<head>`,
  "i",
);
const MIDDLE = new RegExp(`^</head>${GAP}<body(${ATTRIBUTES})${SPACE}*>`, "i");
const CLOSING = new RegExp(`^</body>${SPACE}*(?:</html>${SPACE}*)?$`, "i");
/** A tag, a comment, or else the start of any other markup. */
const TOKEN = new RegExp(
  `<(/?)([a-zA-Z][a-zA-Z0-9:-]*)(${ATTRIBUTES})${SPACE}*(/?)>|(${COMMENT})|<[a-zA-Z/!?]`,
  "g",
);

/**
 * Outlines a document many times faster than a full parser, by matching tags. It gives nothing
 * unless every tag is closed where it is written, so that a browser would build the same tree.
 */
export function scanOutline(text: string): Outline | undefined {
  // A browser drops null characters.
  const opening = text.includes("\0") ? null : OPENING.exec(text);
  const head = opening && scanElement(text, { name: "head", start: opening[0].length });
  const middle = head && MIDDLE.exec(text.slice(head.end));
  const body = middle && scanElement(text, { name: "body", start: head.end + middle[0].length });
  if (!body || !CLOSING.test(text.slice(body.end))) return undefined;
  const htmlAttributes = readAttributes(opening[1]!);
  const bodyAttributes = readAttributes(middle[1]!);
  return htmlAttributes && bodyAttributes && {
    htmlAttributes,
    bodyAttributes,
    head: { start: opening[0].length, end: head.end },
    body: { start: head.end + middle[0].length, end: body.end },
    containers: body.containers,
  };
}

/** Reads from inside the head or body up to its end tag, where `end` is. */
function scanElement(
  text: string,
  root: { name: "head" | "body"; start: number },
): { end: number; containers: Container[] } | undefined {
  const tokens = new RegExp(TOKEN);
  const open: string[] = [root.name];
  const containers: Container[] = [];
  const unclosed: { container: Container; depth: number; inside: number }[] = [];
  /** How many elements are open outside the SVG or MathML that we are in, or else 0. */
  let foreignDepth = 0;

  for (let position = root.start;; position = tokens.lastIndex) {
    tokens.lastIndex = position;
    const token = tokens.exec(text);
    if (!token) return undefined;
    const parent = open[open.length - 1]!;
    if (WITHOUT_TEXT.has(parent) && !isBlank(text.slice(position, token.index))) return undefined;
    if (token[5]) continue;
    const name = token[2]?.toLowerCase();
    if (!name) return undefined;

    if (token[1]) {
      if (open.pop() !== name) return undefined;
      if (open.length === 0) return { end: token.index, containers };
      if (open.length === foreignDepth) foreignDepth = 0;
      if (unclosed.at(-1)?.depth !== open.length) continue;
      const { container, inside } = unclosed.pop()!;
      container.end = tokens.lastIndex;
      container.empty = text.slice(inside, token.index).trim() === "";
      continue;
    }

    const nests = foreignDepth ? nestsInForeign(name, open) : nestsInHtml(name, open);
    if (!nests || parent === "head" && !IN_HEAD.has(name)) return undefined;
    const isForeign = foreignDepth > 0 || name === "svg" || name === "math";
    const isClosed = isForeign ? token[4] === "/" : VOID.has(name);
    const isRaw = !isForeign && RAW_TEXT.has(name);
    if (/data-page/i.test(token[3]!)) {
      const attributes = readAttributes(token[3]!);
      if (!attributes || isClosed || isRaw || isForeign || root.name === "head") return undefined;
      if (name === "template" || open.includes("template")) return undefined;
      const id = attributes["data-page"];
      if (id !== undefined) {
        const container = { id, start: token.index, end: 0, empty: false };
        containers.push(container);
        unclosed.push({ container, depth: open.length, inside: tokens.lastIndex });
      }
    }
    if (isClosed) continue;
    if (isForeign) foreignDepth ||= open.length;
    open.push(name);
    if (!isRaw) continue;
    const end = rawTextEnd(text, { name, start: tokens.lastIndex });
    if (end === undefined) return undefined;
    tokens.lastIndex = end;
  }
}

function rawTextEnd(
  text: string,
  { name, start }: { name: string; start: number },
): number | undefined {
  let end = text.indexOf("</", start);
  while (end >= 0 && text.slice(end + 2, end + 2 + name.length).toLowerCase() !== name) {
    end = text.indexOf("</", end + 2);
  }
  // After `<!--`, a script's end tag may not be its end.
  return end < 0 || name === "script" && text.slice(start, end).includes("<!--") ? undefined : end;
}

/** A tag's attributes, unless any would need decoding. */
function readAttributes(text: string): Record<string, string> | undefined {
  if (/[&\r]/.test(text)) return undefined;
  const attributes = new Map<string, string>();
  for (const [, name, double, single, bare] of `${text}>`.matchAll(new RegExp(ATTRIBUTE, "g"))) {
    if (/[^\w:.@-]/.test(name!)) return undefined;
    const key = name!.toLowerCase();
    if (!attributes.has(key)) attributes.set(key, double ?? single ?? bare ?? "");
  }
  return Object.fromEntries(attributes);
}

function isBlank(text: string): boolean {
  return !/[^ \t\n\r\f]/.test(text);
}
