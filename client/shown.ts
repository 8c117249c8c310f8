import { align } from "./align.ts";
import { type Copy, find } from "./base/copies.ts";
import { copyOf } from "./markup.ts";
import type { Manifest } from "./protocol.ts";

/** The page that is in the document. Each swap updates it. */
export interface Shown {
  manifest: Manifest;
  /** At first a snapshot of the element, and later a fragment of the server's markup. */
  head: Copy;
  /** One for each layer. Its `live` is the container, or the body. */
  copies: Copy[];
  /** What its relative URLs resolve against. */
  base: string;
}

/** Reads the page that the browser loaded, with no request. */
export function readFirstPage(): Shown {
  const script = document.querySelector("#slinkit")!;
  const manifest: Manifest = JSON.parse(script.textContent);
  const head = copyOf(document.head);
  // The server's part of the head ends here.
  for (const it of find(head, "#slinkit,#slinkit~*")) it.remove();
  script.remove();
  const elements = manifest.containers.map((it) => document.querySelector(it));
  return {
    manifest,
    head,
    // The innermost layer is never kept, so what is in it is of no interest.
    copies: elements.map((live, i) =>
      Object.assign(live && elements[i + 1] ? copyOf(live, elements[i + 1]) : {} as Copy, {
        live,
        scripted: manifest.scripted,
      })
    ),
    base: document.baseURI,
  };
}

/** Ties the server's markup to the live nodes of a snapshot, and so forgets what scripts did. */
export function adopt(snapshot: Copy, server: Copy): Copy {
  server.live = snapshot.live;
  // A dynamic page's manifest has only an excerpt of these.
  if (server.matches?.("script,style")) server.textContent = snapshot.textContent;
  for (const [child, was] of align(snapshot, server)) adopt(was, child);
  return server;
}
