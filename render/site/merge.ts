import { type Data, isPlainObject } from "../data.ts";

const OVERRIDE = "override:";

/**
 * Lays `over` on `target`: objects merge, lists join, and a key written `override:key` replaces.
 * The target takes copies of `over`'s objects, so that a later merge can't change them.
 */
export function mergeInto(target: Data, over: Data): Data {
  for (const key in over) {
    const replaces = key.startsWith(OVERRIDE);
    const name = replaces ? key.slice(OVERRIDE.length) : key;
    if (name === "__proto__") continue;
    target[name] = mergeValue(replaces ? undefined : target[name], over[key]);
  }
  return target;
}

/** `mergeInto`, for values of any type. As in Eleventy, an object gives way only to `override:`. */
export function mergeValue(base: unknown, over: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(over)) return base.concat(over);
  if (!isPlainObject(over)) return isPlainObject(base) ? base : over;
  if (!isPlainObject(base)) return Object.isFrozen(over) ? over : mergeInto({}, over);
  return mergeInto(Object.isFrozen(base) ? mergeInto({}, base) : base, over);
}

/** `mergeInto`, but into a new object, which shares with `base` whatever `over` leaves alone. */
export function merge(base: Data, over: Data): Data {
  const target = { ...base };
  for (const key in over) if (key in target) target[key] = mergeValue(undefined, target[key]);
  return mergeInto(target, over);
}
