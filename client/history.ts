import { pageOf } from "./dom.ts";
import { type Offsets, offsetsOf, scrollPage } from "./scroll.ts";

/** Where scroll offsets are kept between documents. The number is the version of the format. */
const STORAGE_KEY = "slinkit-scroll-1";
const CAPACITY = 100;

/** What the shell keeps in `history.state.slinkit`. */
interface Entry {
  /** Names the entry. A later one has a greater key. */
  key: number;
  /** The page that it shows, which is not its URL where page code made it. */
  page: string;
  /** The transition that led to it. */
  transition?: string;
}

/** A step through the history to another page. */
export interface Traversal {
  back: boolean;
  transition?: string;
}

/** How a visit enters the history: `stay` is for the entry that the browser is already at. */
export type Arrival = "push" | "replace" | "stay";

/** The history entries, and the scroll offset of each. */
export interface Entries {
  /** Notes where the page is scrolled to. */
  remember(): void;
  /** Makes the current entry that of a page which is about to be swapped in. */
  commit(url: URL, arrival: Arrival, transition?: string): void;
  /** Scrolls to where the current entry belongs, once its page is in. */
  arrive(): void;
  /** Takes note that the browser has moved. Gives nothing where the same page goes on showing. */
  traverse(): Traversal | undefined;
}

/** Takes over the history and scroll restoration. `container` gives the innermost container. */
export function createEntries(container: () => Element): Entries {
  const offsets = new Map(stored());
  const current = (): Entry | undefined => history.state?.slinkit;
  let page = pageOf(location);
  let swapping = false;
  let entry: Entry = { key: 0, page };

  const newKey = (): number => Math.max(Date.now(), entry.key + 1);

  function stamp(changes: Partial<Entry>, url?: URL): void {
    const { state } = history;
    entry = { key: newKey(), page, ...current(), ...changes };
    // Page code's state that is no plain object has no room for ours.
    if (url || state === null || state?.constructor === Object) {
      history.replaceState({ ...state, slinkit: entry }, "", url);
    }
  }

  function note(): void {
    if (swapping || entry.page !== page) return;
    offsets.delete(entry.key);
    offsets.set(entry.key, offsetsOf(container()));
    if (offsets.size > CAPACITY) offsets.delete(offsets.keys().next().value!);
  }

  function remember(): void {
    // Page code has made or overwritten this entry.
    if (!current() && entry.page === page) stamp({});
    note();
  }

  function arrive(): void {
    swapping = false;
    scrollPage(container(), offsets.get(entry.key));
  }

  stamp({ page });
  history.scrollRestoration = "manual";
  if (offsets.has(entry.key)) arrive();
  addEventListener("scroll", remember, true);
  addEventListener("pageshow", () => history.scrollRestoration = "manual");
  addEventListener("pagehide", () => {
    note();
    // On a reload the browser can restore the offset before the shell has even started.
    history.scrollRestoration = "auto";
    stored([...new Map([...stored(), ...offsets])].slice(-CAPACITY));
  });

  return {
    remember,
    arrive,
    commit(url, arrival, transition) {
      remember();
      page = pageOf(url);
      swapping = true;
      if (arrival === "stay") return stamp({ page });
      if (arrival === "push") {
        entry = { key: newKey(), page, transition };
        return history.pushState({ slinkit: entry }, "", url);
      }
      stamp({ page }, url);
      offsets.delete(entry.key);
    },
    traverse() {
      const left = entry;
      const found = current();
      if (found) {
        if (found.key !== left.key) note();
        entry = found;
      } else stamp(location.pathname === page.split("?")[0] ? {} : { page: pageOf(location) });
      if (entry.page !== page) {
        const back = !found || entry.key < left.key;
        return { back, transition: (back ? left : entry).transition };
      }
      // A new entry is a hash link's, and the browser scrolls to that.
      if (found && found.key !== left.key && !swapping) arrive();
      return undefined;
    },
  };
}

/** Reads the offsets that outlive a document, having first written them if any are given. */
function stored(offsets?: [number, Offsets][]): [number, Offsets][] {
  try {
    if (offsets) sessionStorage[STORAGE_KEY] = JSON.stringify(offsets);
    return JSON.parse(sessionStorage[STORAGE_KEY]);
  } catch {
    // There are none yet, or storage is blocked or full.
    return [];
  }
}
