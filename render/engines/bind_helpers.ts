import type { Helper } from "../config/template_registry.ts";
import type { Data } from "../data.ts";
import { messageOf } from "../site_error.ts";
import { unknownHelper } from "./faults.ts";
import { callHelper, helperThis } from "./helpers.ts";
import type { Await } from "./replay.ts";

/** Gives the variables through which one render calls helpers. */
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
    return all ? { ...bind(bare), filters: bind(all) } : bind(bare);
  };
}

/** Turns the error from calling a name that is no function into that for an unknown helper. */
export function explainCall(error: unknown, helpers: Helper[]): unknown {
  const name = error instanceof TypeError &&
    /^(?:filters\.)?([\w$]+) is not a function$/.exec(messageOf(error))?.[1];
  if (!name) return error;
  return unknownHelper(name, { kind: "filter or shortcode", known: helpers.map((it) => it.name) });
}
