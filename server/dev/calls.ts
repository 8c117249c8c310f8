/** One end of the line between two threads. */
export interface Port {
  postMessage(message: unknown): void;
  addEventListener(type: "message", listener: (event: MessageEvent) => void): void;
}

/** An object in another thread: the same methods, each of which now gives a promise. */
export type Remote<T> = {
  [K in keyof T]: T[K] extends (...args: infer A) => infer R ? (...args: A) => Promise<Awaited<R>>
    : never;
};

/** Calls to another thread. */
export interface Line<T> {
  remote: Remote<T>;
  /** Fails the calls that are still waiting, and all later ones. */
  close(reason: Error): void;
}

/** Offers `local`'s methods to the other end of a port, and calls that end's. */
export function connect<T>(port: Port, local: object): Line<T> {
  const waiting = new Map<number, PromiseWithResolvers<unknown>>();
  let lastId = 0;
  let closed: Error | undefined;

  port.addEventListener("message", async ({ data: { id, method, args, value, error } }) => {
    if (!method) {
      if (error) waiting.get(id)?.reject(error);
      else waiting.get(id)?.resolve(value);
      return void waiting.delete(id);
    }
    try {
      port.postMessage({ id, value: await Reflect.get(local, method).apply(local, args) });
    } catch (error) {
      port.postMessage({ id, error: error instanceof Error ? error : new Error(String(error)) });
    }
  });

  const call = (method: string) => (...args: unknown[]): Promise<unknown> => {
    if (closed) return Promise.reject(closed);
    const reply = Promise.withResolvers();
    waiting.set(++lastId, reply);
    port.postMessage({ id: lastId, method, args });
    return reply.promise;
  };

  return {
    remote: new Proxy({}, { get: (_, method) => call(String(method)) }) as Remote<T>,
    close(reason) {
      closed ??= reason;
      for (const reply of waiting.values()) reply.reject(reason);
      waiting.clear();
    },
  };
}
