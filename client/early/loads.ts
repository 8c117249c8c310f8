/**
 * Adds container transitions and prefetching to full page loads, on sites that use
 * `data-slinkit="auto"`. This script has to run before the page is first painted.
 */

import { setAttribute } from "../base/dom.ts";
import { depthOf, manifestText, type Page } from "../base/page.ts";
import { pinnedAround, snapshotRules } from "../base/play.ts";
import { addStyles, DEFAULT_TRANSITION } from "../base/styles.ts";
import { hasPolicy } from "./policy.ts";

/**
 * What a page leaves in `sessionStorage` for the next page's transition: its containers' selectors
 * and boxes, its history entry, and any transition that the link asked for.
 */
type Departure = [
  containers: string[],
  boxes: DOMRect[],
  entry: { key: number; transition?: string },
  transition?: string,
];

const root = document.documentElement;
const prefetched = new Set<string>();
const loads = globalThis.slinkitLoads = { prefetch } as NonNullable<typeof slinkitLoads>;
const style = addStyles("@media not (prefers-reduced-motion){@view-transition{navigation:auto}}");
const manifest = (): Page["manifest"] => JSON.parse(manifestText(document));
const boxOf = (selector: string): DOMRect =>
  document.querySelector(selector)!.getBoundingClientRect();

/**
 * Fetches a page into the HTTP cache. It also adds a speculation rule, which works better, unless
 * the site has a Content Security Policy that could block the rule.
 */
async function prefetch({ href }: URL): Promise<void> {
  if (prefetched.has(href)) return;
  prefetched.add(href);
  const reply = await fetch(href, { headers: { purpose: "prefetch" } });
  await reply.text();
  if (hasPolicy(reply)) return;
  const text = JSON.stringify({ prefetch: [{ urls: [href] }] });
  root.append(Object.assign(document.createElement("script"), { type: "speculationrules", text }));
}

// Only the next page knows which containers change, so capture each as a separate snapshot.
addEventListener("pageswap", (event) => {
  if (!event.viewTransition) return;
  event.viewTransition.ready.catch(() => {});
  const { containers } = manifest();
  const departure = [containers, containers.map(boxOf), history.state?.slinkit, loads.transition];
  sessionStorage.slinkit = JSON.stringify(departure);
  setAttribute(root, "data-slinkit-transition", "");
  style(containers.map((it, i) => `${it}{view-transition-name:slinkit-old${i}}`).join(""));
});

// After a navigation within the site, keep the old page on screen until this one is fully parsed.
const wait = Object.assign(document.createElement("link"), { rel: "expect", href: "#slinkit-end" });
setAttribute(wait, "blocking", "render");
if (sessionStorage.slinkit) document.head.append(wait);

addEventListener("pagereveal", async ({ viewTransition }) => {
  const departure: Departure | null = JSON.parse(sessionStorage.slinkit ?? null);
  delete sessionStorage.slinkit;
  wait.remove();
  loads.transition = undefined;
  viewTransition?.ready.catch(() => {});
  if (viewTransition && departure) await play(viewTransition, departure);
  setAttribute(root, "data-slinkit-transition");
  style();
});

function play(transition: ViewTransition, [olds, boxes, left, asked]: Departure): unknown {
  const { containers, transition: own = DEFAULT_TRANSITION } = manifest();
  const entry = history.state?.slinkit;
  const back = entry?.key < left?.key;
  const name = (back ? left.transition : asked ?? entry?.transition) ?? own;
  if (!back) {
    history.replaceState({ ...history.state, slinkit: { ...entry, transition: name } }, "");
  }
  if (name === "none") return transition.skipTransition();

  const depth = depthOf(olds, containers);
  const selector = containers[depth]!;
  const newBox = boxOf(selector);
  const scene = {
    newBox,
    back,
    pinned: pinnedAround(document.querySelector(selector)!, document.body),
  };
  setAttribute(root, "data-slinkit-transition", name);
  style(
    `${selector}{view-transition-name:slinkit-new}${snapshotRules("new", newBox, scene)}` +
      boxes.map((box, i) =>
        i < depth
          ? `::view-transition-old(slinkit-old${i}){display:none}`
          : snapshotRules(`old${i}`, box, scene)
      ).join(""),
  );
  return transition.finished;
}
