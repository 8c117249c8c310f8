import { resolve } from "./dom.ts";
import { childrenOf, type Copy, find } from "./markup.ts";
import { insert, match } from "./patch.ts";
import type { Plan } from "./plan.ts";
import { RESERVED } from "./protocol.ts";
import { nextEvent } from "./wait.ts";

/** The sheets that a fresh load waits for. One with a handler is being loaded lazily. */
export const SHEETS = "link[rel=stylesheet][href]:not([onload],[disabled])";

/** Downloads a page's sheets and modules, and applies and runs none of them. */
export function preloadAssets({ head, copies, depth, newBase }: Plan): Promise<unknown> {
  const applied = [...document.styleSheets].map(({ href }) => href);
  const loads = [head, ...copies].flatMap((tree, index) =>
    (tree ? find(tree, `${SHEETS},link[rel=modulepreload][href]`) : []).map(async (copy) => {
      const { rel, crossOrigin, integrity } = copy.live as HTMLLinkElement;
      const href = resolve(copy.getAttribute("href")!, newBase);
      if (index <= depth && applied.includes(href)) return;
      const kind = rel === "stylesheet" ? { rel: "preload", as: "style" } : { rel };
      const link = document.createElement("link");
      document.head.append(Object.assign(link, kind, { crossOrigin, integrity, href }));
      await loaded(link).finally(() => link.remove());
    })
  );
  return Promise.all(loads);
}

/**
 * Puts the new head's sheets where they belong, switched off, so that the swap can apply them at
 * once. Moving one later would load it again. They are taken out if the visit is aborted.
 */
export function stageSheets(old: Copy, plan: Plan, signal: AbortSignal): Promise<unknown> {
  const pairs = match(old, plan.head, plan);
  let previous: Element | undefined;
  return Promise.all(
    childrenOf(plan.head).map((copy) => {
      const kept = pairs.get(copy)?.live;
      if (kept?.parentNode === document.head) previous = kept;
      if (kept || !copy.matches?.(SHEETS)) return undefined;
      const link = copy.live as HTMLLinkElement;
      const href = copy.getAttribute("href")!;
      // The address is still the old page's.
      if (resolve(href, document.baseURI) !== resolve(href, plan.newBase)) {
        link.href = resolve(href, plan.newBase);
      }
      link.media = "not all";
      insert(link, document.head, previous);
      previous = link;
      signal.addEventListener("abort", () => link.remove());
      return loaded(link);
    }),
  );
}

/** A page can do without another's file, but one of ours that is gone means a new deploy. */
async function loaded(link: HTMLLinkElement): Promise<void> {
  const { type } = await nextEvent(link, "load", "error");
  if (type === "error" && link.href.includes(RESERVED)) throw new Error(link.href);
}
