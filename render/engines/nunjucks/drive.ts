import { isThenable } from "../helpers.ts";

/** Work that yields each value that may be a promise, and is resumed with what it comes to. */
export type Steps<T = string> = Generator<unknown, T>;

/** Runs steps to their end. The result is a promise only if one of them had to be waited for. */
export function drive<T>(steps: Steps<T>, step = steps.next()): T | Promise<T> {
  while (!step.done) {
    if (isThenable(step.value)) {
      return Promise.resolve(step.value).then(
        (value) => drive(steps, steps.next(value)),
        (error) => drive(steps, steps.throw(error)),
      );
    }
    step = steps.next(step.value);
  }
  return step.value;
}

/** What a function hands to its callback: at once if it calls back at once, or else a promise. */
export function fromCallback<T>(
  start: (done: (error: unknown, value?: T) => void) => void,
): T | Promise<T> {
  let outcome: { error: unknown; value?: T } | undefined;
  let waiting: PromiseWithResolvers<T> | undefined;
  start((error, value) => {
    outcome ??= { error, value };
    if (error) waiting?.reject(error);
    else waiting?.resolve(value!);
  });
  if (!outcome) return (waiting = Promise.withResolvers<T>()).promise;
  if (outcome.error) throw outcome.error;
  return outcome.value!;
}
