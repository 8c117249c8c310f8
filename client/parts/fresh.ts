/** Makes dialogs, form fields, fonts, media and relative URLs act as after a full page load. */

import { find } from "../base/copies.ts";
import type { NextPage, Page } from "../base/page.ts";
import { keepFonts } from "./fonts.ts";
import { closeOverlays } from "./overlays.ts";
import { reloadRelative } from "./relative_urls.ts";
import { renew } from "./renew.ts";
import type { Field } from "./reset.ts";

/**
 * Selects the fields to restore on Back and Forward. Like browsers, it skips passwords and files.
 */
const FIELDS = ":is(textarea,option,input:not([type=password],[type=file],[type=hidden]))" +
  ":not([autocomplete=off],[autocomplete=off] :not([autocomplete]))";

/**
 * The state of each page's form fields when the visitor left it, by the id of its history entry.
 */
const typed = new Map<number, [name: string, state: Partial<Field>][]>();

/**
 * Closes dialogs and saves the form fields before a swap. The last argument holds the ids of the old
 * and new history entries. Returns a function to call after the swap.
 */
export function leave(shown: Page, next: NextPage, [left, reached]: number[]): () => void {
  closeOverlays(shown);
  const fields = (): Field[] => find<Field>(shown.copies.at(-1)!.live, FIELDS);
  typed.set(
    left!,
    fields().map((it) => [it.name, {
      [it.localName === "option" ? "selected" : "checked"]: it.selected ?? it.checked,
      ...it.matches("textarea,input:not([type=checkbox],[type=radio])") && { value: it.value },
    }]),
  );
  // A browser scrolls to an `autofocus` element when it is inserted, so drop the attribute for now.
  // `moveFocus` focuses the element later, without scrolling.
  const autofocused = find(next.added, "[autofocus]");
  for (const it of autofocused) it.live.removeAttribute("autofocus");

  return () => {
    for (const it of autofocused) it.live.setAttribute("autofocus", it.getAttribute("autofocus")!);
    // Some browsers won't play media that was made in another document.
    for (const it of find(next.added, "video,audio")) renew(it);
    reloadRelative(next);
    fields().forEach((it, index) => {
      const [name, state] = typed.get(reached!)?.[index] ?? [];
      // A visit that replaces the current history entry starts with unchanged fields.
      if (left !== reached && name === it.name) Object.assign(it, state);
    });
    keepFonts(next);
  };
}
