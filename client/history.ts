import { pageOf } from "./base/dom.ts";
import { REST } from "./base/limits.ts";
import { debounced, nextEvent } from "./base/wait.ts";
import { type Offsets, offsetsOf, scrollPage } from "./scroll.ts";

/** What the shell keeps in `history.state.slinkit`. */
interface Entry {
  /** Names the entry. A later one has a greater key. */
  key: number;
  /** The page that it shows, which is not its URL where page code made it. */
  page: string;
  /** The transition that led to it. */
  transition?: string;
  /** Where it was scrolled to, for a later document. */
  offsets?: Offsets;
}

/** A step through the history to another page. */
export interface Traversal {
  back: boolean;
  transition?: string;
}

/** The history entries, and the scroll offsets of each. */
export interface Entries {
  /** Notes where the page is scrolled to, and that the current entry shows it. */
  save(): void;
  /**
   * Makes the current entry that of a page which is about to be swapped in. Gives the key of the
   * entry whose page leaves, and then its own.
   */
  commit(url: URL, how: { replace?: boolean; back?: boolean }, transition: string): number[];
  /** Scrolls to where the current entry belongs, once its page is in. */
  scroll(): void;
  /** Takes note that the browser has moved. Gives nothing where the same page goes on showing. */
  traverse(): Traversal | undefined;
}

const target = (): Element | null => document.querySelector(":target");

/** Takes over the history and scroll restoration. `container` gives the innermost container. */
export function createEntries(container: () => Element): Entries {
  /** An entry that Back or Forward has left can no longer be written to. */
  const offsets: Record<number, Offsets | undefined> = {};
  let page = pageOf(location);
  let swapping = false;
  /** Set during a navigation in name only, of which no one should hear. */
  let hushed = false;
  let entry: Entry = { key: 0, page };
  /** The key of the last entry that the shown page was at. */
  let shownKey = 0;

  /** Marks the current entry, or with `push` a new one. Each write takes about a millisecond. */
  function stamp(changes: Partial<Entry>, url?: URL, push?: boolean): void {
    const state = push ? null : history.state;
    entry = { key: Math.max(Date.now(), entry.key + 1), page, ...state?.slinkit, ...changes };
    if (entry.page === page) shownKey = entry.key;
    // Page code's state that is no plain object has no room for ours.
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
    if (swapping && (location.hash || target())) retarget();
    scrollPage(container(), saved);
    if (!saved) target()?.scrollIntoView({ behavior: "instant" });
    swapping = false;
    // Now, and not at the next click, which is waited for.
    if (!saved) save();
  }

  /** Has the browser find the hash's target, or find none, since nothing else sets `:target`. */
  function retarget(): void {
    const { state } = history;
    const { href, hash } = location;
    hushed = true;
    location.replace(hash ? href : `${page}#`);
    hushed = false;
    history.replaceState(state, "", href);
  }

  stamp({ page });
  // Not every browser restores the offset of a document that it loads again, or brings back.
  // One that has done so knows better than the entry, which is written once scrolling rests.
  const { offsets: first } = entry;
  if (first && (!scrollY || location.hash)) {
    // WebKit goes to the hash just after this event.
    nextEvent(document, "DOMContentLoaded").then(() =>
      setTimeout(scrollPage, 0, container(), first)
    );
  }
  addEventListener("scroll", debounced(REST, save), true);
  addEventListener("popstate", (event) => hushed && event.stopImmediatePropagation());
  addEventListener("pageshow", (event) => event.persisted && !swapping ? scroll() : save());
  // Where it loads the document again, the browser can restore the offset before the shell starts.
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
      // One that has no mark is a hash link's, or page code's.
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
