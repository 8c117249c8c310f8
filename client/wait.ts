/** What a promise gives, or nothing if that takes longer than `milliseconds`. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | void> {
  return Promise.race([promise, new Promise<void>((done) => setTimeout(done, milliseconds))]);
}

/** The next event of one of these types. */
export function nextEvent(target: EventTarget, ...types: string[]): Promise<Event> {
  return new Promise((done) => {
    const listener = (event: Event): void => {
      for (const type of types) target.removeEventListener(type, listener);
      done(event);
    };
    for (const type of types) target.addEventListener(type, listener);
  });
}
