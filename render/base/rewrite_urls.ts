import type { DefaultTreeAdapterTypes as Tree, Token } from "parse5";
import { escapeHtml } from "./escape_html.ts";
import { mapUrls } from "./html_urls.ts";

/** Gives the URL to write in place of one that an element of this name holds. */
export type ChangeUrl = (url: string, tag: string) => string;

/** A comment or a string, which is passed over, or else the lead of a URL and then the URL. */
const CSS_URL =
  /(\burl\(\s*|@import\s*(?=["']))("[^"]*"|'[^']*'|[^\s"')]+)|\/\*.*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gis;
const IMAGE_SET = /image-set\((?:[^()]|\([^()]*\))*\)/gi;

/** The names of the `<meta>` tags whose content is a URL. */
const META_URL =
  /^((og|twitter):(url|image|video|audio|player|logo)(:(url|secure_url|src|stream))?|msapplication-(\w*image|\w*logo|config|starturl)|image|url|thumbnail(url)?|contenturl)$/i;

/**
 * Parses markup, and gives a function that rewrites each URL in it, and no other byte: those in
 * attributes, in SVG, in CSS, in `<meta>` and in a `<template>`.
 */
export async function urlRewriter(html: string): Promise<(change: ChangeUrl) => string> {
  const { parse } = await import("parse5");
  const document = parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  return (change) => {
    // By offset, as the parser repeats an element that was left open.
    const edits = new Map<number, { end: number; text: string }>();
    for (const element of allElements(document)) {
      const changeHere = (url: string): string => change(url, element.tagName);
      for (const attribute of element.attrs) {
        const name = attribute.prefix ? `${attribute.prefix}:${attribute.name}` : attribute.name;
        const place = element.sourceCodeLocation?.attrs?.[name];
        if (!place) continue;
        const value = mapAttribute(element, attribute, changeHere);
        if (value.trim() === attribute.value.trim()) continue;
        edits.set(place.startOffset, {
          end: place.endOffset,
          text: `${name}="${escapeHtml(value)}"`,
        });
      }
      const css = element.tagName === "style" && element.childNodes[0]?.sourceCodeLocation;
      if (!css) continue;
      const text = mapCss(html.slice(css.startOffset, css.endOffset), changeHere);
      edits.set(css.startOffset, { end: css.endOffset, text });
    }
    let [result, done] = ["", 0];
    for (const [start, { end, text }] of [...edits].sort(([a], [b]) => a - b)) {
      result += html.slice(done, start) + text;
      done = end;
    }
    return result + html.slice(done);
  };
}

function* allElements(parent: Tree.ParentNode): Generator<Tree.Element> {
  for (const node of parent.childNodes) {
    if (!("attrs" in node)) continue;
    yield node;
    yield* allElements("content" in node ? node.content : node);
  }
}

function mapAttribute(
  element: Tree.Element,
  attribute: Token.Attribute,
  change: (url: string) => string,
): string {
  const { name, value } = attribute;
  if (/^(style|fill|stroke|mask|filter|clip-path)$/.test(name)) return mapCss(value, change);
  const isUrl = name === "content" && element.tagName === "meta" &&
    element.attrs.some((it) =>
      /^(name|property|itemprop)$/.test(it.name) && META_URL.test(it.value)
    );
  return isUrl ? change(value.trim()) : mapUrls(element, attribute, change);
}

function mapCss(css: string, change: (url: string) => string): string {
  const changeQuoted = (written: string): string => {
    const quote = /^["']/.exec(written)?.[0] ?? "";
    return quote + change(quote ? written.slice(1, -1) : written) + quote;
  };
  return css
    .replace(CSS_URL, (all, lead, url) => lead ? lead + changeQuoted(url) : all)
    // There a bare string is a URL too.
    .replace(
      IMAGE_SET,
      (set) =>
        set.replace(
          /(?:url|type)\([^)]*\)|("[^"]*"|'[^']*')/gi,
          (all, url) => url ? changeQuoted(url) : all,
        ),
    );
}
