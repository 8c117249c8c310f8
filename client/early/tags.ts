/**
 * Runs a page's `<script>` tags after a visit. A page with a script marked `data-slinkit="once"` or
 * `"each"` loads this file first, to track that script's listeners. Other pages load it on demand.
 */

import { type Copy, find, HOLE } from "../base/copies.ts";
import { unversioned } from "../base/dom.ts";
import type { NextPage } from "../base/page.ts";
import { watchListeners } from "./listeners.ts";
import { revived, runTag } from "./run_tag.ts";

const ONCE = "script[data-slinkit=once]";

/** Selects the stylesheets that scripts inserted. Those from the server have `data-slinkit`. */
const INSERTED_STYLESHEETS = ":is(style,link[rel=stylesheet]):not([data-slinkit],svg *)";

globalThis.slinkitTags ??= createTags();

function createTags(): typeof slinkitTags {
  const listeners = watchListeners();
  const keyOf = (script: Element): string =>
    unversioned((script as HTMLScriptElement).src) || script.textContent;
  /** The URL or text of each `once` script that has run. */
  let ran: Set<string>;
  /**
   * Scripts that were added but have not run. They are remembered after an aborted visit, because
   * the next page may keep their layer.
   */
  const due = new WeakSet<Copy>();
  let defined: Promise<unknown> | undefined;

  // Delay MutationObserver callbacks until the new page's scripts have run. Otherwise a library
  // that watches the DOM would see markup whose components are not yet defined.
  globalThis.MutationObserver = class extends MutationObserver {
    constructor(callback: MutationCallback) {
      super(async (records) => {
        if (defined) await defined;
        callback.call(this, records, this);
      });
    }
  };

  // A script that runs again would define its custom elements twice, which throws. Skip repeats.
  const { define } = customElements;
  customElements.define = (...given) => {
    if (!ran || !customElements.get(given[0])) define.apply(customElements, given);
  };

  async function run(next: NextPage, signal: AbortSignal): Promise<void> {
    const before = onload;
    for (const it of find(next.added, "script")) due.add(it);
    for (const copy of inOrder(next)) {
      if (signal.aborted) return;
      const isNew = due.delete(copy) && copy.live.isConnected;
      if (copy.matches(ONCE) && isNew) {
        if (ran.has(keyOf(copy.live))) continue;
        ran.add(keyOf(copy.live));
      }
      if (isNew || copy.dataset.slinkit === "each") await runTag(copy);
    }
    if (signal.aborted) return;
    listeners.announceLoad();
    if (onload !== before) onload?.call(self, new Event("load"));
  }

  return (next, from, signal) => {
    ran ??= new Set(find(document, ONCE).map(keyOf));
    listeners.removeEach();
    if (find(document, `${ONCE}:not([src*=_slinkit])`)[0]) keepStylesheets(from);
    for (const it of find(next.added, "template")) {
      makeTemplateRunnable(it.live);
    }
    const { promise, resolve } = Promise.withResolvers<void>();
    if (find(next.copies, "script")[0]) defined = promise;
    return () => run(next, signal).finally(resolve);
  };
}

/**
 * Returns a page's scripts in the order that a browser runs them: document order, deferred last.
 */
function inOrder({ root, copies }: NextPage): Copy[] {
  const tagsFrom = (depth: number): Copy[] =>
    find(copies[depth], `script,${HOLE}`)
      .flatMap((it) => it.matches("script") ? it : tagsFrom(depth + 1));
  const lateness = (it: Copy): number =>
    +it.matches("[data-slinkit]:is([defer][src],[type=module])");
  return [...find(root, "script"), ...tagsFrom(0)].sort((a, b) => lateness(a) - lateness(b));
}

/** Replaces the scripts in a `<template>` with copies that will run when the template is used. */
function makeTemplateRunnable(template: HTMLElement): void {
  for (const it of find((template as HTMLTemplateElement).content, "script,template")) {
    if (it.matches("script")) it.replaceWith(revived(it));
    else makeTemplateRunnable(it);
  }
}

/**
 * Moves stylesheets that scripts inserted in `container` to the head, so that they survive the
 * swap. A `once` script won't run again to insert them.
 */
function keepStylesheets(container: Element): void {
  for (const stylesheet of find(container, INSERTED_STYLESHEETS)) {
    const isKept = [...document.head.children].some((it) => it.isEqualNode(stylesheet));
    if (!isKept) document.head.append(stylesheet);
  }
}
