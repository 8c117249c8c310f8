/** What a promise gives, or nothing if that takes longer than `milliseconds`. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | void> {
  return Promise.race([promise, new Promise<void>((done) => setTimeout(done, milliseconds))]);
}

/** The next event of one of these types. */
export function nextEvent(target: EventTarget, ...types: string[]): Promise<Event> {
  return new Promise((done) => {
    for (const type of types) target.addEventListener(type, done, { once: true });
  });
}

/** Calls a function when a signal aborts, or now if it has. */
export function onAbort(signal: AbortSignal, listener: () => unknown): void {
  if (signal.aborted) listener();
  else signal.addEventListener("abort", () => listener());
}

/** Waits for something, but no longer than until a signal aborts. */
export function unlessAborted(signal: AbortSignal, promise: unknown): Promise<unknown> {
  return Promise.race([promise, new Promise<void>((done) => onAbort(signal, done))]);
}

/** A function that calls `action` once it has itself not been called for `milliseconds`. */
export function debounced<T>(milliseconds: number, action: (value: T) => void): (value: T) => void {
  let timer: ReturnType<typeof setTimeout>;
  return (value) => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds, value);
  };
}
