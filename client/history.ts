import { pageOf } from "./base/dom.ts";
import { REST } from "./base/limits.ts";
import { debounced } from "./base/wait.ts";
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
  /** Makes the current entry that of a page which is about to be swapped in. */
  commit(url: URL, how: { replace?: boolean; back?: boolean }, transition: string): void;
  /** Scrolls to where the current entry belongs, once its page is in. */
  scroll(): void;
  /** Takes note that the browser has moved. Gives nothing where the same page goes on showing. */
  traverse(): Traversal | undefined;
}

/** Takes over the history and scroll restoration. `container` gives the innermost container. */
export function createEntries(container: () => Element): Entries {
  /** An entry that Back or Forward has left can no longer be written to. */
  const offsets: Record<number, Offsets | undefined> = {};
  let page = pageOf(location);
  let swapping = false;
  /** Set during a navigation in name only, of which no one should hear. */
  let hushed = false;
  let entry: Entry = { key: 0, page };

  /** Marks the current entry, or with `push` a new one. Each write takes about a millisecond. */
  function stamp(changes: Partial<Entry>, url?: URL, push?: boolean): void {
    const state = push ? null : history.state;
    entry = { key: Math.max(Date.now(), entry.key + 1), page, ...state?.slinkit, ...changes };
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
    scrollPage(container(), saved);
    if (!saved && location.hash) showTarget();
    swapping = false;
    // Now, and not at the next click, which is waited for.
    if (!saved) save();
  }

  /** Has the browser find the hash's target, since nothing else sets `:target`, and goes there. */
  function showTarget(): void {
    const { state } = history;
    hushed = true;
    location.replace(location.href);
    hushed = false;
    history.replaceState(state, "");
    document.querySelector(":target")?.scrollIntoView({ behavior: "instant" });
  }

  stamp({ page });
  if (history.scrollRestoration === "manual" && entry.offsets) scroll();
  addEventListener("scroll", debounced(REST, save), true);
  addEventListener("popstate", (event) => hushed && event.stopImmediatePropagation());
  addEventListener("pageshow", save);
  // Where it loads the document again, the browser can restore the offset before the shell starts.
  addEventListener("pagehide", () => history.scrollRestoration = "auto");

  return {
    save,
    scroll,
    commit(url, { replace, back }, transition) {
      save();
      page = pageOf(url);
      swapping = true;
      if (back !== undefined) return stamp({ page });
      stamp({ page, transition, offsets: undefined }, url, !replace);
      offsets[entry.key] = undefined;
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
