import { type Copy, find } from "./base/copies.ts";

/**
 * Makes `document.title` return the title in `root`, for analytics that read it at `pushState`.
 * Really setting the title that early would rename the old history entry. Call it without `root` to
 * undo the override.
 */
export function overrideTitle(root?: Copy): void {
  if (root) {
    const value = find(root, "title")[0]?.textContent.trim() ?? "";
    Object.defineProperty(document, "title", { value, configurable: true, writable: true });
  } else delete (document as Partial<Document>).title;
}
