import { type Copy, find } from "./base/copies.ts";

/**
 * Makes `document.title` read as a coming head's, for trackers that report at `pushState`, or
 * without one as the real title again. To set it so early would rename the entry that is left.
 */
export function announceTitle(head?: Copy): void {
  if (head) {
    const value = find(head, "title")[0]?.textContent.trim() ?? "";
    Object.defineProperty(document, "title", { value, configurable: true, writable: true });
  } else delete (document as Partial<Document>).title;
}
