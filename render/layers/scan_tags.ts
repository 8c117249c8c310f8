/** A `<script>`, `<style>` or `<link>` of a finished page. */
export interface Tag {
  name: string;
  /** The offset of its `<`. */
  start: number;
  attributes: Record<string, string>;
  text: string;
  /** Whether it is inside a `<template>`, and so waits to be used. */
  isInert: boolean;
}

const ATTRIBUTES = `(?:[^>"']|"[^"]*"|'[^']*')*`;
const ATTRIBUTE = /([^\s/>=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;
const START_TAG = new RegExp(`<[^\\s/>]+(${ATTRIBUTES})>`, "y");

/** The tags that matter, and all that may hold text which only looks like one. */
const TOKEN = new RegExp(
  [
    "<!--.*?-->",
    `<(script|style|noscript|textarea|title|xmp)(?=[\\s/>])(${ATTRIBUTES})>(.*?)</\\1`,
    `<(link|/?template)(?=[\\s/>])(${ATTRIBUTES})>`,
    `<[a-z](?=[^<>]*<)${ATTRIBUTES}>`,
  ].join("|"),
  "gis",
);

/** The scripts, styles and links of a page, in order. Most pages are never parsed in full. */
export function scanTags(html: string): Tag[] {
  const tags: Tag[] = [];
  let templates = 0;
  for (const match of html.matchAll(TOKEN)) {
    const name = (match[1] ?? match[4] ?? "").toLowerCase();
    if (name === "template") templates++;
    else if (name === "/template") templates = Math.max(0, templates - 1);
    else if (name === "script" || name === "style" || name === "link") {
      const attributes = attributesIn(match[2] ?? match[5]!);
      const text = match[3] ?? "";
      tags.push({ name, start: match.index, attributes, text, isInert: templates > 0 });
    }
  }
  return tags;
}

/** The attributes of the start tag at an offset. */
export function attributesAt(html: string, start: number): Record<string, string> {
  START_TAG.lastIndex = start;
  return attributesIn(START_TAG.exec(html)?.[1] ?? "");
}

function attributesIn(text: string): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [, name, double, single, bare] of text.matchAll(ATTRIBUTE)) {
    attributes[name!.toLowerCase()] ??= double ?? single ?? bare ?? "";
  }
  return attributes;
}
