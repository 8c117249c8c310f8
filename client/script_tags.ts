import { type Copy, find, renew } from "./markup.ts";
import { nextEvent } from "./wait.ts";

/** The `<script>` tags that visits have put into the page, where they don't run by themselves. */
export interface ScriptTags {
  add(trees: Copy[]): void;
  /** Runs them in order. Where it is aborted, those that stay in the page wait for the next run. */
  run(signal: AbortSignal): Promise<void>;
}

/** An empty queue of script tags. */
export function createScriptTags(): ScriptTags {
  let queue: Copy[] = [];
  let blocking: { script: Element; done: Promise<unknown> } | undefined;
  return {
    add(trees) {
      queue = [...queue, ...trees.flatMap((it) => find(it, "script"))]
        .filter(({ live }) => live.isConnected);
    },
    async run(signal) {
      while (true) {
        if (blocking?.script.isConnected) await blocking.done;
        const copy = !signal.aborted && queue.shift();
        if (!copy) return;
        if (!copy.live.isConnected) continue;
        const script = document.createElementNS(copy.namespaceURI, "script") as HTMLScriptElement;
        for (const it of copy.attributes) script.setAttributeNode(it.cloneNode() as Attr);
        renew(copy, script);
        // No event would ever come from a data block.
        const loads = script.matches("[src]:not([async],[nomodule])") &&
          /^(module)?$|javascript/i.test(script.type);
        blocking = loads ? { script, done: nextEvent(script, "load", "error") } : undefined;
      }
    },
  };
}
