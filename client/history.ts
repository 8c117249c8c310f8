import { hashTarget, pageOf } from "./base/dom.ts";
import { REST } from "./base/limits.ts";
import { debounced, nextEvent } from "./base/wait.ts";
import { type Offsets, offsetsOf, scrollPage } from "./scroll.ts";

/** What the shell keeps in `history.state.slinkit`. */
interface Entry {
  /** Identifies the history entry. Later entries have greater keys. */
  key: number;
  /**
   * The URL of the page that the entry shows. It differs from the entry's own URL if the site's
   * code called `pushState`.
   */
  page: string;
  /** The name of the transition that led to this entry. */
  transition?: string;
  /** The scroll position, stored here so that it survives a reload. */
  offsets?: Offsets;
}

/** A move to another page by Back or Forward. */
export interface Traversal {
  back: boolean;
  transition?: string;
}

/** Tracks the history entries and the scroll position of each. */
export interface Entries {
  /** Saves the scroll position in the current history entry. */
  save(): void;
  /**
   * Pushes, replaces or updates the history entry for the page that is about to be swapped in.
   * Returns the `key` (see `Entry`) of the old page's entry and of the new page's.
   */
  commit(url: URL, how: { replace?: boolean; back?: boolean }, transition: string): number[];
  /** Scrolls to the current entry's saved position, or else to the hash target or the top. */
  scroll(): void;
  /** Handles a move to another history entry. Returns undefined if the page stays the same. */
  traverse(): Traversal | undefined;
}

/** Takes over the history and scroll restoration. `container` returns the innermost container. */
export function createEntries(container: () => Element): Entries {
  /**
   * Scroll positions by entry key. After Back or Forward it is too late to write to the old entry.
   */
  const offsets: Record<number, Offsets | undefined> = {};
  let page = pageOf(location);
  let swapping = false;
  /** True while `retarget` navigates, so that its `popstate` event is hidden from listeners. */
  let isRetargeting = false;
  let entry: Entry = { key: 0, page };
  /** The key of the last history entry that belonged to the shown page. */
  let shownKey = 0;

  /**
   * Writes the shell's state to the current history entry or, with `push`, to a new one. Each write
   * takes about a millisecond.
   */
  function stamp(changes: Partial<Entry>, url?: URL, push?: boolean): void {
    const state = push ? null : history.state;
    entry = { key: Math.max(Date.now(), entry.key + 1), page, ...state?.slinkit, ...changes };
    if (entry.page === page) shownKey = entry.key;
    // If the site's code stored a state that is not a plain object, leave it unchanged.
    const marked = (state ?? {}).constructor === Object ? { ...state, slinkit: entry } : state;
    history[push ? "pushState" : "replaceState"](marked, "", url);
  }

  function save(): void {
    if (swapping || entry.page !== page) return;
    history.scrollRestoration = "manual";
    const now = offsetsOf(container());
    if (`${now}` !== `${history.state?.slinkit?.offsets}`) stamp({ offsets: now });
    offsets[entry.key] = now;
  }

  function scroll(): void {
    const saved = offsets[entry.key] ?? entry.offsets;
    if (swapping && (location.hash || hashTarget())) retarget();
    scrollPage(container(), saved);
    if (!saved) hashTarget()?.scrollIntoView({ behavior: "instant" });
    swapping = false;
    // Write to the history now, so that the write doesn't delay the next click.
    if (!saved) save();
  }

  /** Updates `:target` by navigating to the current hash, because `pushState` doesn't update it. */
  function retarget(): void {
    const { state } = history;
    const { href, hash } = location;
    isRetargeting = true;
    location.replace(hash ? href : `${page}#`);
    isRetargeting = false;
    history.replaceState(state, "", href);
  }

  stamp({ page });
  // Not every browser restores the scroll position after a reload or Back, so do it here. If the
  // browser has scrolled already, trust it: the saved position may be slightly out of date.
  const { offsets: first } = entry;
  if (first && (!scrollY || location.hash)) {
    // WebKit scrolls to the hash just after DOMContentLoaded, so wait one more task.
    nextEvent(document, "DOMContentLoaded").then(() =>
      setTimeout(scrollPage, 0, container(), first)
    );
  }
  addEventListener("scroll", debounced(REST, save), true);
  addEventListener("popstate", (event) => isRetargeting && event.stopImmediatePropagation());
  addEventListener("pageshow", (event) => event.persisted && !swapping ? scroll() : save());
  // If this page is loaded again, let the browser restore scrolling before the shell starts.
  addEventListener("pagehide", () => history.scrollRestoration = "auto");

  return {
    save,
    scroll,
    commit(url, { replace, back }, transition) {
      save();
      const left = shownKey;
      page = pageOf(url);
      swapping = true;
      if (back === undefined) {
        stamp({ page, transition, offsets: undefined }, url, !replace);
        offsets[entry.key] = undefined;
      } else stamp({ page });
      return [left, entry.key];
    },
    traverse() {
      const left = entry;
      const found = history.state?.slinkit;
      if (found && !swapping && left.page === page) offsets[left.key] = offsetsOf(container());
      // An entry without the shell's state was made by a hash link or by the site's own code.
      stamp(
        found || location.pathname === new URL(page).pathname ? {} : { page: pageOf(location) },
      );
      const back = !found || entry.key < left.key;
      if (entry.page !== page) return { back, transition: (back ? left : entry).transition };
      if (found && entry.key !== left.key && !swapping) scroll();
      return undefined;
    },
  };
}
