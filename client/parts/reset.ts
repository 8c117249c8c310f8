/** Closes what a full page load would have closed: dialogs, popovers and parts marked `reset`. */

import { find } from "../base/copies.ts";
import type { NextPage, Page } from "../base/page.ts";
import { resetMarked } from "./reset_marked.ts";

/** Call this before a swap. It returns a function to call after the swap. */
export function leave(shown: Page, next: NextPage): () => void {
  const sentOpen = find(shown.copies, "dialog[open]").map((it) => it.live);
  for (const it of find<HTMLDialogElement>(document, "dialog[open]")) {
    if (!sentOpen.includes(it)) it.close();
  }
  for (const it of find(document, ":popover-open")) it.hidePopover();
  return () => resetMarked(next);
}
