import type { MarkdownFeatures } from "../../registry/markdown_features.ts";
import type { Source } from "../../registry/templating.ts";

/** Fewer texts than this are rendered in less time than a thread takes to start. */
const FIRST_BATCH = 256;

/** How many texts go to the thread at a time. */
const BATCH = 64;

/** Renders Markdown on another thread, while this one indexes the site and runs its layouts. */
export interface MarkdownAhead {
  /** Queues a text that will probably be asked for. */
  add(source: Source): void;
  /** Takes a text's HTML. Where either step gives nothing, the caller has to render it. */
  take(source: Source): Promise<string | undefined> | undefined;
}

/** The HTML of each text of a batch, but for those that failed. */
type Results = (string | undefined)[];
type Reply = PromiseWithResolvers<Results>;

/** An empty queue. Its thread runs only while it has work. */
export function createMarkdownAhead(features: MarkdownFeatures, script?: string): MarkdownAhead {
  const sent = new Map<Source, { reply: Reply; index: number }>();
  const waiting: Reply[] = [];
  let batch: Source[] = [];
  let worker: Worker | undefined;

  function startWorker(): Worker {
    const started = new Worker(new URL("./ahead_worker.ts", import.meta.url), { type: "module" });
    started.onmessage = ({ data }: MessageEvent<Results>) => settle(data);
    // It could not load, so it has answered nothing and never will.
    started.onerror = (event) => {
      event.preventDefault();
      while (waiting.length > 0) settle([]);
    };
    return started;
  }

  function settle(html: Results): void {
    waiting.shift()!.resolve(html);
    if (waiting.length > 0) return;
    worker?.terminate();
    worker = undefined;
  }

  function send(): void {
    const reply: Reply = Promise.withResolvers();
    (worker ??= startWorker()).postMessage({
      features,
      script,
      texts: batch.map(({ text }) => text),
    });
    waiting.push(reply);
    batch.forEach((source, index) => sent.set(source, { reply, index }));
    batch = [];
  }

  return {
    add(source) {
      if (batch.push(source) >= (worker ? BATCH : FIRST_BATCH)) send();
    },
    take(source) {
      if (worker && batch.length > 0) send();
      const place = sent.get(source);
      sent.delete(source);
      return place?.reply.promise.then((html) => html[place.index]);
    },
  };
}
