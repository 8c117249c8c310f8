/** What a fresh load would have done to a page's dialogs, menus, fields, fonts and relative URLs. */

import { find } from "../base/copies.ts";
import type { NextPage, Page } from "../base/page.ts";
import { keepFonts } from "./fonts.ts";
import { reloadRelative } from "./relative_urls.ts";
import { type Field, resetMarked } from "./reset.ts";

/** What the reader may change. Of these, browsers bring back neither secrets nor files. */
const FIELDS = ":is(textarea,option,input:not([type=password],[type=file],[type=hidden]))" +
  ":not([autocomplete=off],[autocomplete=off] :not([autocomplete]))";

/** What was in the fields of each history entry's page when the reader left it. */
const typed = new Map<number, [name: string, state: Partial<Field>][]>();

/**
 * Called before a swap, with the keys of the history entry that is left and of the next.
 * Call what it gives after the swap.
 */
export function leave(shown: Page, next: NextPage, [left, reached]: number[]): () => void {
  const fields = (): Field[] => find<Field>(shown.copies.at(-1)!.live, FIELDS);
  typed.set(
    left!,
    fields().map((it) => [it.name, {
      [it.localName === "option" ? "selected" : "checked"]: it.selected ?? it.checked,
      ...it.matches("textarea,input:not([type=checkbox],[type=radio])") && { value: it.value },
    }]),
  );
  const sentOpen = shown.copies.flatMap((it) => find(it, "dialog[open]")).map((it) => it.live);
  for (const it of find<HTMLDialogElement>(document, "dialog[open]")) {
    if (!sentOpen.includes(it)) it.close();
  }
  for (const it of find(document, ":popover-open")) it.hidePopover();

  return () => {
    resetMarked(next);
    for (const layer of next.copies.slice(0, next.depth)) reloadRelative(layer!, next);
    fields().forEach((it, index) => {
      const [name, state] = typed.get(reached!)?.[index] ?? [];
      // A visit that replaces its entry starts afresh.
      if (left !== reached && name === it.name) Object.assign(it, state);
    });
    keepFonts(next);
  };
}
