import type { Copy } from "./copies.ts";

/**
 * A page, as the shell's lazily loaded parts see it. This folder may not import protocol.ts, so the
 * manifest's fields that the parts need are repeated here.
 */
export interface Page {
  manifest: {
    containers: string[];
    transition?: string;
    scripts?: { src: string; layer: number; persist?: boolean }[];
    data?: unknown;
  };
  root: Copy;
  copies: Copy[];
}

/**
 * The page that a visit leads to. Its members are described in plan.ts and patch.ts. The swap fills
 * in `removed` with the nodes that leave the document.
 */
export interface NextPage extends Page {
  depth: number;
  added: Copy[];
  removed: Element[];
  base: string;
  oldBase: string;
}

/** Returns the JSON of a page's manifest. It throws if the page has none. */
export function manifestText(page: Document): string {
  return page.querySelector("#slinkit")!.textContent;
}

/**
 * Returns the index of the layer to swap, given two pages' container selectors. It is the first
 * that differs, or else the last of the shorter list.
 */
export function depthOf(old: string[], next: string[]): number {
  return next.findIndex((it, i) => it !== old[i] || !next[i + 1] || !old[i + 1]);
}

/**
 * The globals through which the shell calls the scripts in early/, which run before a page's own.
 */
declare global {
  /**
   * Call this before the container `from` is swapped out. It returns a function that runs the new
   * page's `<script>` tags.
   */
  var slinkitTags:
    | ((next: NextPage, from: Element, signal: AbortSignal) => () => Promise<void>)
    | undefined;
  /** Adds transitions and prefetching to full page loads, so that they look like visits. */
  var slinkitLoads: {
    /** The transition requested by the clicked link or by the call to `navigate`. */
    transition?: string;
    prefetch(url: URL): Promise<void>;
  } | undefined;
}
