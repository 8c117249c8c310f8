import { align } from "./align.ts";
import type { Copy } from "./base/copies.ts";
import { cut, type Markup, parse } from "./markup.ts";
import type { Manifest } from "./protocol.ts";

/** The page that is in the document. Each swap updates it. */
export interface Shown extends Markup {
  manifest: Manifest;
  /** The base URL that the page's relative URLs resolve against. */
  base: string;
}

/** Reads the first page, which the browser loaded in full, from the DOM. */
export function readDocument(manifest: Manifest): Shown {
  return { ...cut(document, manifest.containers), manifest, base: document.baseURI };
}

/**
 * Replaces the first page's markup, as it was read from the DOM, with the `html` that the server
 * sent. Later patches then leave alone the changes that scripts made before the shell started.
 */
export function adoptSent(shown: Shown, html: string): void {
  const { root, copies } = cut(parse(html), shown.manifest.containers);
  shown.root = adopt(shown.root, root);
  shown.copies = shown.copies.map((it, index) => adopt(it, copies[index]!));
}

/** Links the server's markup to the live nodes of a DOM snapshot, and returns it. */
function adopt(snapshot: Copy, server: Copy): Copy {
  server.live = snapshot.live;
  // A per-request page's copy has only the start of each script and style, so use the DOM's text.
  if (server.matches?.("script,style")) server.textContent = snapshot.textContent;
  for (const [child, was] of align(snapshot, server)) adopt(was, child);
  return server;
}
