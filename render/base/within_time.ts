import { SiteError } from "./site_error.ts";

/** The longest delay that a timer takes, in milliseconds. */
const MAX_DELAY = 2 ** 31 - 1;

/** What `withinTime` fails with. */
export class TimeUp extends SiteError {}

/** Settles as `work` does, or fails with `TimeUp`. The work itself goes on. */
export function withinTime<T>(work: Promise<T>, seconds: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new TimeUp(`It was not done after ${seconds} seconds.`));
    const timer = setTimeout(giveUp, Math.min(seconds * 1000, MAX_DELAY));
    work.then((value) => {
      clearTimeout(timer);
      resolve(value);
    }, (error) => {
      clearTimeout(timer);
      reject(error);
    });
  });
}
