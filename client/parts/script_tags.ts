import { type Copy, renew } from "../base/copies.ts";
import { setAttribute } from "../base/dom.ts";
import { nextEvent } from "../base/wait.ts";

/**
 * Runs, in order, the `<script>` tags that visits have put into the page, where they don't run by
 * themselves. If it is aborted the rest stay in the queue, as the next page may keep their layer.
 */
export async function runScriptTags(queue: Copy[], signal: AbortSignal): Promise<void> {
  while (queue[0] && !signal.aborted) {
    const copy = queue.shift()!;
    if (!copy.live.isConnected) continue;
    const script = document.createElement("script");
    for (const it of copy.attributes) setAttribute(script, it.name, it.value);
    renew(copy, script);
    // No event would ever come from a data block.
    if (
      script.matches("[src]:not([async],[nomodule])") && /^(module)?$|javascript/.test(script.type)
    ) await nextEvent(script, "load", "error");
  }
}
