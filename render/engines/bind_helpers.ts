import { type Data, isPlainObject } from "../base/data.ts";
import { messageOf, SiteError } from "../base/site_error.ts";
import type { Helper } from "../registry/helpers.ts";
import { unknownHelper } from "./faults.ts";
import { callHelper, helperThis } from "./helpers.ts";
import type { Await } from "./replay.ts";

/** Gives one render's variables: its data, and the helpers that it calls. */
export type Binder = (data: Data, awaited: Await) => Data;

/**
 * For languages whose expressions are JavaScript, where a helper is a function by its own name and
 * on `filters`. Only names that `code` calls, so `if (image)` isn't true for such a shortcode.
 */
export function binderFor(code: string, helpers: Helper[]): Binder {
  const called = new Set(Array.from(code.matchAll(/(?<![.\w$])([\w$]+)\s*\(/g), (it) => it[1]));
  const bare = helpers.filter(({ name }) => called.has(name));
  const all = /\bfilters\b/.test(code) ? helpers : undefined;
  return (data, awaited) => {
    const bind = (list: Helper[]): Data =>
      Object.fromEntries(list.map((helper) => [
        helper.name,
        (...args: unknown[]) =>
          awaited(helper.name, args, () => callHelper(helper, helperThis(data), args)),
      ]));
    const bound = bind(bare);
    const variables: Data = { ...bound, ...all && { filters: bind(all) }, ...data };
    // `eleventyNavigation` is both a filter and a page's entry, and a layout may use both.
    for (const name in bound) {
      if (!isPlainObject(data[name])) continue;
      const fields = Object.getOwnPropertyDescriptors(data[name]);
      variables[name] = Object.defineProperties(bound[name], fields);
    }
    return variables;
  };
}

/** Turns the error from calling a name that is no function into that for an unknown helper. */
export function explainCall(error: unknown, helpers: Helper[]): unknown {
  const name = error instanceof TypeError &&
    /^(?:filters\.)?([\w$]+) is not a function$/.exec(messageOf(error))?.[1];
  if (!name) return error;
  if (helpers.some((it) => it.name === name)) {
    return new SiteError(`"${name}" is data on this page, which hides the helper of that name.`, {
      hint: `Call it as filters.${name}(…).`,
    });
  }
  return unknownHelper(name, { kind: "filter or shortcode", known: helpers.map((it) => it.name) });
}
