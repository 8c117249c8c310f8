import type { Copy } from "./copies.ts";

/** A page, as the parts see it. They are below the protocol, and so name what they need of it. */
export interface Page {
  manifest: {
    containers: string[];
    transition: string;
    body: Record<string, string>;
    scripts: { src: string; layer: number; persist?: boolean }[];
    data?: unknown;
  };
  head: Copy;
  copies: (Copy | undefined)[];
}

/** The page that a visit leads to. The lists are filled by the swap. */
export interface NextPage extends Page {
  depth: number;
  added: Copy[];
  removed: Element[];
  base: string;
  oldBase: string;
}

/** The index of the layer to swap: the outermost that differs, or the shorter chain's innermost. */
export function depthOf(old: string[], next: string[]): number {
  return next.findIndex((it, i) => it !== old[i] || !next[i + 1] || !old[i + 1]);
}

/** What the early scripts leave for the shell, where a page has them. */
declare global {
  /** Called before `from` is swapped out. What it gives runs the new page's `<script>` tags. */
  var slinkitTags:
    | ((next: NextPage, from: Element, signal: AbortSignal) => () => Promise<void>)
    | undefined;
  /** Makes the browser's own loads look like visits. */
  var slinkitLoads: {
    /** The page that is in the document, once the shell has started. */
    shown?: Page;
    /** The transition that the link or the code asked for. */
    transition?: string;
    prefetch(url: URL): Promise<void>;
  } | undefined;
}
