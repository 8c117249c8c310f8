/** Writes the manifest, which is the JSON in a page's head that describes it to the shell. */

import type { LoadManifest, Manifest } from "../../client/protocol.ts";
import type { Span } from "./outline.ts";

export type { Span };

const OPENING = '<script type="application/json" id="slinkit">{';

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

/** Serialises an object's members so that they can't end a `<script>`. */
function membersOf(value: object): string {
  return JSON.stringify(value).slice(1, -1).replaceAll("<", "\\u003c");
}
