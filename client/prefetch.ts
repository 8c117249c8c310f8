import { find } from "./base/copies.ts";
import { CONCURRENCY, DWELL, TIMEOUT } from "./base/limits.ts";
import { debounced, within } from "./base/wait.ts";
import { destinationOf, isOff, linkOf, setting } from "./links.ts";

/** Prefetches a page. Resolves when that has finished or failed. */
export type Prefetch = (url: string | URL) => Promise<void>;

/**
 * Starts prefetching links that are hovered, focused or touched, and those with
 * `data-prefetch="visible"` that scroll into view. Only a few pages load at a time.
 */
export function startPrefetching(load: (url: URL) => Promise<void>): Prefetch {
  const queue = Array<Promise<void> | undefined>(CONCURRENCY);

  async function prefetch(to: string | URL): Promise<void> {
    const url = new URL(to, document.baseURI);
    if ((navigator as { connection?: { saveData: boolean } }).connection?.saveData) return;
    // Ignore failures, since a visit retries. The timeout stops a stalled file blocking the queue.
    const done = Promise.all([queue.shift()]).then(() => within(TIMEOUT, load(url))).catch(
      () => {},
    );
    queue.push(done);
    await done;
  }

  function consider(link?: Element): void {
    const url = destinationOf(link);
    if (url && setting(link, "prefetch") !== "off" && !isOff(link)) {
      prefetch(url);
    }
  }

  const considerSoon = debounced(DWELL, consider);
  for (const type of ["mouseover", "focusin", "touchstart"]) {
    addEventListener(type, (event) => considerSoon(linkOf(event)));
  }
  const observer = new IntersectionObserver((entries) => {
    for (const it of entries) if (it.isIntersecting) consider(it.target);
  });
  document.addEventListener("slinkit:load", () => {
    observer.disconnect();
    for (const it of find(document, ":any-link")) {
      if (setting(it, "prefetch") === "visible") observer.observe(it);
    }
  });
  return prefetch;
}
