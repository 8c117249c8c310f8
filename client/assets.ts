import { childrenOf, find } from "./base/copies.ts";
import { resolve } from "./base/dom.ts";
import { nextEvent, onAbort } from "./base/wait.ts";
import { insert } from "./patch.ts";
import type { Plan } from "./plan.ts";
import { RESERVED } from "./protocol.ts";

/** Selects the stylesheets that block rendering. A link with `onload` is being loaded lazily. */
export const STYLESHEETS = "link[rel=stylesheet][href]:not([onload],[disabled])";

/** Downloads the next page's new stylesheets and modules, without applying or running them. */
export function preloadAssets(plan: Plan): Promise<unknown> {
  return Promise.all(
    find(plan.added, `${STYLESHEETS},link[rel=modulepreload]`).map((copy) => {
      const link = copy.cloneNode() as HTMLLinkElement;
      link.href = resolve(copy.getAttribute("href"), plan.base)!;
      if (copy.matches(STYLESHEETS)) {
        Object.assign(link, { rel: "preload", as: "style", media: "" });
      }
      document.head.append(link);
      return loaded(link).finally(() => link.remove());
    }),
  );
}

/**
 * Inserts the next page's stylesheets into the head, disabled, so that the swap can apply them all
 * at once. Each goes in its final position, because moving a link loads it again. They are removed
 * if the visit is aborted.
 */
export function stageStylesheets(plan: Plan, signal: AbortSignal): Promise<unknown> {
  let previous: Element | undefined;
  return Promise.all(
    childrenOf(plan.root.firstChild!).map((copy) => {
      const kept = plan.pairs.get(copy)?.live;
      if (kept?.parentElement === document.head) previous = kept;
      if (!plan.added.includes(copy) || !copy.matches?.(STYLESHEETS)) return undefined;
      const link = copy.live as HTMLLinkElement;
      const href = resolve(copy.getAttribute("href"), plan.base)!;
      // The document still has the old page's URL, so a relative `href` would resolve wrongly.
      if (href !== resolve(copy.getAttribute("href"), document.baseURI)) link.href = href;
      link.media = "not all";
      insert(link, document.head, previous);
      onAbort(signal, () => link.remove());
      return loaded(previous = link);
    }),
  );
}

/**
 * Waits for a link to load or fail. Rejects only if one of Slinkit's own assets fails, since that
 * means the site has been deployed again.
 */
async function loaded(link: HTMLLinkElement): Promise<void> {
  const event = await nextEvent(link, "load", "error");
  if (event.type === "error" && link.href.includes(RESERVED)) throw new Error(link.href);
}
