import { all, pageOf } from "./dom.ts";
import { destinationOf, linkOf, setting } from "./links.ts";

const CONCURRENCY = 3;

/** How many wishes may wait their turn. The oldest are forgotten. */
const BACKLOG = 24;

/** How long the pointer has to rest on a link, in milliseconds. One that passes wants nothing. */
const DWELL = 40;

/** Prefetches a few pages at a time. */
export interface Prefetcher {
  /** Resolves once the page is ready, or it is clear that it won't be. */
  prefetch(url: URL): Promise<void>;
  /** Looks afresh for links to prefetch when they come into view. */
  watch(): void;
}

/** Prefetches the links that a reader shows interest in. `load` gets a page, if it is one. */
export function createPrefetcher(load: (url: URL) => Promise<unknown>): Prefetcher {
  const backlog: ((go: boolean) => void)[] = [];
  let active = 0;
  let timer: ReturnType<typeof setTimeout>;

  async function prefetch(url: URL): Promise<void> {
    const { connection } = navigator as { connection?: { saveData: boolean } };
    if (connection?.saveData || pageOf(url) === pageOf(location)) return;
    if (backlog.length >= BACKLOG) backlog.shift()!(false);
    if (active < CONCURRENCY) active++;
    else if (!await new Promise((go) => backlog.push(go))) return;
    // A failure is dealt with if the page is ever visited.
    await load(url).catch(() => {});
    if (backlog[0]) backlog.pop()!(true);
    else active--;
  }

  function consider(link?: Element): void {
    const url = link && destinationOf(link);
    if (url && setting(link, "prefetch") !== "off" && setting(link, "slinkit") !== "off") {
      prefetch(url);
    }
  }

  const observer = new IntersectionObserver((entries) => {
    for (const { isIntersecting, target } of entries) {
      if (!isIntersecting) continue;
      observer.unobserve(target);
      consider(target);
    }
  });
  addEventListener("mouseover", (event) => {
    clearTimeout(timer);
    timer = setTimeout(consider, DWELL, linkOf(event));
  });
  for (const type of ["focusin", "touchstart"]) {
    addEventListener(type, (event) => consider(linkOf(event)), { passive: true });
  }

  return {
    prefetch,
    watch() {
      observer.disconnect();
      for (const link of all(document, ":any-link")) {
        if (setting(link, "prefetch") === "visible") observer.observe(link);
      }
    },
  };
}
