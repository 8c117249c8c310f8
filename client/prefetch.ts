import { find } from "./base/copies.ts";
import { CONCURRENCY, DWELL, TIMEOUT } from "./base/limits.ts";
import { debounced, within } from "./base/wait.ts";
import { destinationOf, isOff, linkOf, setting } from "./links.ts";

/** Resolves once a page is ready, or it is clear that it won't be. */
export type Prefetch = (url: string | URL) => Promise<void>;

/** Prefetches, a few at a time, the links that a reader shows interest in. */
export function startPrefetching(load: (url: URL) => Promise<void>): Prefetch {
  const lanes = Array<Promise<void> | undefined>(CONCURRENCY);

  async function prefetch(to: string | URL): Promise<void> {
    const url = new URL(to, document.baseURI);
    if ((navigator as { connection?: { saveData: boolean } }).connection?.saveData) return;
    // A failure is dealt with if the page is ever visited. A file that stalls must not keep a lane.
    const done = Promise.all([lanes.shift()]).then(() => within(TIMEOUT, load(url))).catch(
      () => {},
    );
    lanes.push(done);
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
