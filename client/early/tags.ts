/**
 * Runs `<script>` tags after a visit. A page with a tag that is marked `once` or `each` loads this
 * ahead of it, to see what it does from the start. Any other loads it when a visit needs it.
 */

import { type Copy, find } from "../base/copies.ts";
import { unversioned } from "../base/dom.ts";
import type { NextPage } from "../base/page.ts";
import { watchListeners } from "./listeners.ts";
import { revived, runTag } from "./run_tag.ts";

const ONCE = "script[data-slinkit=once]";

/** The sheets that scripts have put into the body. The server marks its own. */
const PUT_SHEETS = ":is(style,link[rel=stylesheet]):not([data-slinkit],svg *)";

globalThis.slinkitTags ??= createTags();

function createTags(): typeof slinkitTags {
  const listeners = watchListeners();
  const keyOf = (script: Element): string =>
    unversioned((script as HTMLScriptElement).src) || script.textContent;
  /** The `once` tags that have run. */
  let ran: Set<string>;
  /** New tags. They outlast a visit that is cut short, as the next page may keep their layer. */
  const due = new WeakSet<Copy>();
  let defined: Promise<unknown> | undefined;

  // A library that watches the DOM must not meet a page's markup before the page's tags have run.
  globalThis.MutationObserver = class extends MutationObserver {
    constructor(callback: MutationCallback) {
      super(async (records) => {
        if (defined) await defined;
        callback.call(this, records, this);
      });
    }
  };

  // A bundle that runs again, or that another page's holds too, defines its elements again.
  const { define } = customElements;
  customElements.define = (...given) => {
    if (!ran || !customElements.get(given[0])) define.apply(customElements, given);
  };

  async function run(next: NextPage, signal: AbortSignal): Promise<void> {
    const before = onload;
    for (const it of next.added.flatMap((it) => find(it, "script"))) due.add(it);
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
    if (find(document, `${ONCE}:not([src*=_slinkit])`)[0]) keepSheets(from);
    const fresh = next.copies.filter((it) => it);
    for (const it of fresh.flatMap((it) => find(it, "template"))) reviveTemplate(it.live);
    const { promise, resolve } = Promise.withResolvers<void>();
    if (fresh.some((it) => find(it, "script")[0])) defined = promise;
    return () => run(next, signal).finally(resolve);
  };
}

/** A page's tags as the browser would run them: in the order of the document, deferred ones last. */
function inOrder({ head, copies }: NextPage): Copy[] {
  const tagsFrom = (depth: number): Copy[] =>
    find(copies[depth], "script,[data-slinkit-hole]")
      .flatMap((it) => it.matches("script") ? it : tagsFrom(depth + 1));
  const lateness = (it: Copy): number =>
    +it.matches("[data-slinkit]:is([defer][src],[type=module])");
  return [...find(head, "script"), ...tagsFrom(0)].sort((a, b) => lateness(a) - lateness(b));
}

/** Lets the scripts in a template run when it is used. */
function reviveTemplate(template: HTMLElement): void {
  for (const it of find((template as HTMLTemplateElement).content, "script,template")) {
    if (it.matches("script")) it.replaceWith(revived(it));
    else reviveTemplate(it);
  }
}

/** Moves to the head the sheets that a script, which won't run again, put beside its first widget. */
function keepSheets(container: Element): void {
  for (const sheet of find(container, PUT_SHEETS)) {
    const isKept = [...document.head.children].some((it) => it.isEqualNode(sheet));
    if (!isKept) document.head.append(sheet);
  }
}
