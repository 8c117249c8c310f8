import { type Data, isPlainObject } from "../data.ts";

const OVERRIDE = "override:";

/**
 * Lays `over` on `base`: objects merge, lists join, and a key written `override:key` replaces.
 * Neither is changed, and the result shares whatever `over` leaves alone, so that thousands of
 * pages don't each copy the global data.
 */
export function merge(base: Data, over: Data): Data {
  const merged = { ...base };
  for (const key in over) {
    const replaces = key.startsWith(OVERRIDE);
    const name = replaces ? key.slice(OVERRIDE.length) : key;
    merged[name] = mergeValue(replaces ? undefined : merged[name], over[key]);
  }
  return merged;
}

/** `merge`, for values of any type. */
export function mergeValue(base: unknown, over: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(over)) return base.concat(over);
  if (isPlainObject(over)) return merge(isPlainObject(base) ? base : {}, over);
  return over;
}
