import { connect, type Remote } from "./calls.ts";
import type { MainCalls, WorkerCalls } from "./worker.ts";

/** A worker that holds a site, as the main thread sees it. */
export interface SiteThread {
  calls: Remote<WorkerCalls>;
  /** Passes a request to the site. */
  fetch(
    request: Request,
    extra: { body?: ArrayBuffer; remoteAddr: Deno.NetAddr },
  ): Promise<Response>;
  /** Whether it has been ended, or has died. */
  ended: boolean;
  /** Stops it at once. Calls that are waiting fail. */
  end(): void;
}

/** Starts a worker. It loads Slinkit, and nothing of a site until it is asked to open one. */
export function startThread(main: MainCalls): SiteThread {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const { remote: calls, close } = connect<WorkerCalls>(worker, main);

  function end(reason = new Error("The site was restarted.")): void {
    thread.ended = true;
    close(reason);
    worker.terminate();
  }
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    end(new Error(event.message));
  });

  const streamOf = (body: number): ReadableStream<Uint8Array> =>
    new ReadableStream({
      async pull(controller) {
        const piece = await calls.read(body);
        if (piece) controller.enqueue(piece);
        else controller.close();
      },
      cancel: () => calls.cancel(body).catch(() => {}),
    });

  const thread: SiteThread = {
    calls,
    ended: false,
    end,
    async fetch({ url, method, headers }, extra) {
      // Pages get a script added on the way back, so they must not come compressed.
      const plain = [...headers].filter(([name]) => name !== "accept-encoding");
      const { body, ...head } = await calls.fetch({ url, method, headers: plain, ...extra });
      return new Response(body === undefined ? null : streamOf(body), head);
    },
  };
  return thread;
}
