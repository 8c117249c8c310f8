/** What the tags that are marked `once` or `each` listen for. */
export interface Listeners {
  /** Removes those that the `each` tags have added so far. */
  removeEach(): void;
  /** Tells those that have been waiting for a page to load since then that it has. */
  announceLoad(): void;
}

/** Notes, from now on, which tag each listener comes from. */
export function watchListeners(): Listeners {
  const { prototype } = EventTarget;
  const add = prototype.addEventListener;
  let removals: (() => void)[] = [];
  /** Stands in for the document and the window, whose own listeners must not hear a second load. */
  let standIn: EventTarget | undefined;
  let events: string[];

  prototype.addEventListener = function (type, listener, options): void {
    const target = this ?? globalThis;
    // The nearest caller with a file is a library's or a tag's own. An inline tag has only its text.
    const frames = `${new Error().stack}`.split("/_slinkit/")[1]?.split("\n") ?? [];
    const scripts = [...document.scripts];
    const owner =
      frames.map((frame) => scripts.find((it) => it.src && frame.includes(it.src.split("#")[0]!)))
        .find((it) => it) ??
        scripts.find((it) => it.dataset.slinkit && it.text.includes(listener as never)) ??
        document.currentScript;
    const mark = !(target instanceof AbortSignal) && owner?.dataset.slinkit;
    if (mark && standIn && [document, globalThis].includes(target as never)) {
      add.call(standIn, type, listener);
    }
    if (mark === "each") removals.push(() => target.removeEventListener(type, listener, options));
    add.call(target, type, listener, options);
  };

  return {
    removeEach() {
      for (const remove of removals) remove();
      removals = [];
      standIn = new EventTarget();
      // A page defines its components for Alpine at that event, which a running Alpine has sent.
      events = [..."Alpine" in globalThis ? ["alpine:init"] : [], "DOMContentLoaded", "load"];
    },
    announceLoad() {
      for (const type of events) standIn!.dispatchEvent(new Event(type));
    },
  };
}
