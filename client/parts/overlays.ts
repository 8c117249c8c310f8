import { find } from "../base/copies.ts";
import type { Page } from "../base/page.ts";

/** Closes the open popovers and dialogs, except a dialog that the server sent open. */
export function closeOverlays({ copies }: Page): void {
  const sentOpen = find(copies, "dialog[open]").map((it) => it.live);
  for (const it of find<HTMLDialogElement>(document, "dialog[open]")) {
    if (!sentOpen.includes(it)) it.close();
  }
  for (const it of find(document, ":popover-open")) it.hidePopover();
}
