/** Writes the manifest, which is the JSON in a page's head that describes it to the shell. */

import { EXCERPT, type LoadManifest, type Manifest } from "../../client/protocol.ts";
import { contentHash } from "../base/hash.ts";
import type { Span } from "./outline.ts";

export type { Span };

const OPENING = '<script type="application/json" id="slinkit">{';
const RAW_TEXT = /(<(script|style)\b[^>]*>)(.*?)(?=<\/\2)/gis;
const START_TAG = /^<([^\s/>]+)(?:"[^"]*"|'[^']*'|[^>])*>/;

/** What a page's partials are made from. */
export interface PartialSource {
  /** The page's HTML, without the `LoadManifest`. */
  html: string;
  /** The id of the body and of each container, and where they are in `html`, outermost first. */
  layers: (Span & { id: string })[];
  /** The page's URL path, percent-encoded, prefix included. */
  url: string;
  /** Set if the page is rendered for each request. */
  dynamic?: true;
}

/** Returns the element that holds a manifest. */
export function manifestTag(manifest: Manifest): string {
  return `${OPENING}${membersOf(manifest)}}</script>`;
}

/** Adds members to the start of the manifest in a page's HTML. */
export function withLoadManifest(html: string, members: LoadManifest): string {
  const json = membersOf(members);
  const at = html.indexOf(OPENING) + OPENING.length;
  return json ? `${html.slice(0, at)}${json},${html.slice(at)}` : html;
}

/**
 * Returns the members that let the shell tell the server's markup from the changes of a page's own
 * scripts. The innermost container is left out of both, because a visit always replaces it.
 */
export function forScripts({ html, layers, dynamic }: PartialSource): LoadManifest {
  const { start, end } = layers.at(-1)!;
  const opening = layers.length > 1 && START_TAG.exec(html.slice(start));
  const emptied = opening ? `${opening[0]}</${opening[1]}>` : "";
  const outside = html.slice(0, start) + emptied + html.slice(end);
  // Keep twice the excerpt's length, because parsing turns each CRLF into one character.
  const excerpt = (_: string, tag: string, _name: string, text: string): string =>
    tag + text.slice(0, 2 * EXCERPT);
  return {
    scripted: contentHash(outside).slice(0, 8),
    sent: dynamic && outside.replace(RAW_TEXT, excerpt),
  };
}

/** Serialises an object's members so that they can't end a `<script>`. */
function membersOf(value: object): string {
  return JSON.stringify(value).slice(1, -1).replaceAll("<", "\\u003c");
}
