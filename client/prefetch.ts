import { destinationOf, linkOf, setting } from "./links.ts";
import { find } from "./markup.ts";
import { debounced } from "./wait.ts";

const CONCURRENCY = 3;

/** How long the reader has to stay on a link, in milliseconds. One who passes it wants nothing. */
const DWELL = 30;

/** Resolves once a page is ready, or it is clear that it won't be. */
export type Prefetch = (url: string | URL) => Promise<void>;

/** Prefetches, a few at a time, the links that a reader shows interest in. */
export function startPrefetching(load: (url: URL) => Promise<void>): Prefetch {
  const lanes: Promise<void>[] = [];
  let count = 0;

  async function prefetch(to: string | URL): Promise<void> {
    const url = new URL(to, document.baseURI);
    const lane = count++ % CONCURRENCY;
    if ((navigator as { connection?: { saveData: boolean } }).connection?.saveData) return;
    // A failure is dealt with if the page is ever visited.
    await (lanes[lane] = Promise.all([lanes[lane]]).then(() => load(url)).catch(() => {}));
  }

  function consider(link?: Element): void {
    const url = destinationOf(link);
    if (url && setting(link, "prefetch") !== "off" && setting(link, "slinkit") !== "off") {
      prefetch(url);
    }
  }

  const considerSoon = debounced(DWELL, consider);
  for (const type of ["mouseover", "focusin", "touchstart"]) {
    addEventListener(type, (event) => considerSoon(linkOf(event)), { passive: true });
  }
  const observer = new IntersectionObserver((entries) =>
    entries.forEach((it) => it.isIntersecting && consider(it.target))
  );
  document.addEventListener("slinkit:load", () => {
    observer.disconnect();
    for (const link of find(document, ":any-link")) {
      if (setting(link, "prefetch") === "visible") observer.observe(link);
    }
  });
  return prefetch;
}
