import { align } from "./align.ts";
import { all } from "./dom.ts";
import { type Copy, copyOf, parse, parseLayer } from "./markup.ts";
import type { Layer, Manifest } from "./protocol.ts";

/** A layer that is in the document. It has no `html` while that has never been downloaded. */
export interface ShownLayer extends Layer {
  /** The container, or the body. */
  element: HTMLElement;
  /** The layer as the server sent it. Without `html`, as it was when the shell started. */
  copy?: Copy;
}

/** The page that is in the document. Each swap updates it. */
export interface Shown {
  manifest: Manifest;
  head: Copy;
  layers: ShownLayer[];
  /** What its relative URLs resolve against. */
  base: string;
  /** The first page's URL path, where scripts may have changed it before the shell started. */
  doubtful?: string;
}

/** Reads the page that the browser loaded, with no request. */
export function readFirstPage(): Shown {
  const script = document.querySelector("script#slinkit")!;
  const manifest: Manifest = JSON.parse(script.textContent);
  script.remove();

  const layers: ShownLayer[] = [];
  for (const layer of manifest.layers) {
    const outer = layers.at(-1);
    const element = outer
      ? all(outer.element, "[data-page]").find((it) => it.dataset.page === layer.id)
      : document.body;
    if (!element) break;
    if (outer) outer.copy = copyOf(outer.element, element);
    layers.push({ ...layer, element });
  }
  let head = copyOf(document.head);
  // A browser that is too old to parse gets no visits, but its scripts must run.
  if (document.head.setHTMLUnsafe as unknown) {
    head = adopt(head, parse(manifest.head));
    layers.forEach((layer, index) =>
      layer.html && layer.copy && learnLayer(layer, layer.html, index)
    );
  }
  const scripted = all(document, "script:not([type*=json]),[onload]").length > 1;
  return {
    manifest,
    head,
    layers,
    base: document.baseURI,
    doubtful: scripted ? manifest.url : undefined,
  };
}

/** Gives a layer of the first page its markup, in place of the snapshot that stood in for it. */
export function learnLayer(layer: ShownLayer, html: string, index: number): void {
  layer.html = html;
  layer.copy = adopt(layer.copy!, parseLayer(html, index));
}

/** Ties the server's markup to the live nodes of a snapshot, and so drops what scripts did. */
function adopt(snapshot: Copy, server: Copy): Copy {
  server.live = snapshot.live;
  // The manifest has only an excerpt of these.
  if (server.matches?.("script,style")) server.textContent = snapshot.textContent;
  for (const [child, was] of align(snapshot, server)) adopt(was, child);
  return server;
}
