/** How computed data learns which keys a function or a template reads. */

import { type Data, getAtPath, parseKeyPath } from "../base/data.ts";

/** The parts of a template that are code: Liquid's, Nunjucks' and Handlebars', EJS's, and Pug's. */
const CODE = /\{\{(.*?)\}\}|\{%-?\s*\w*(.*?)%\}|<%(.*?)%>|[#!]\{(.*?)\}/gs;

/** A string, a filter's name, or else a variable with its steps. */
const TOKEN = /"[^"]*"|'[^']*'|\|\||\|\s*\w+|([\p{L}_$](?:[\p{L}\d_$.-]|\[["'][^"']*["']\])*)/gu;

/**
 * A view of `data` that tells `onRead` of each key, such as `seo.title`, just before it is read.
 * It follows reads into the objects whose keys are in `within`.
 */
export function watchReads(
  data: Data,
  { within, onRead }: { within: ReadonlySet<string>; onRead: (key: string) => void },
): Data {
  function watch(object: Data, prefix: string): Data {
    // A spread lists the keys, then describes and gets each in turn. It needs none in particular.
    let listed = false;
    let described: PropertyKey | undefined | null;
    return new Proxy(object, {
      ownKeys(target) {
        [listed, described] = [true, undefined];
        onRead(prefix);
        return Reflect.ownKeys(target);
      },
      getOwnPropertyDescriptor(target, name) {
        described = described === undefined ? name : null;
        return Reflect.getOwnPropertyDescriptor(target, name);
      },
      get(target, name) {
        const isSpread = listed && described === name;
        described = undefined;
        // Awaiting a value looks for `then`.
        if (typeof name === "symbol" || name === "then") return Reflect.get(target, name);
        if (!isSpread) onRead(prefix + name);
        const value = target[name];
        const follows = within.has(prefix + name) && typeof value === "object" && value !== null;
        return follows ? watch(value, `${prefix}${name}.`) : value;
      },
    });
  }
  return watch(data, "");
}

/** Reads each variable that a template names. An engine can't be watched: it copies all the data. */
export function readNamesIn(text: string, view: Data): void {
  for (const [, ...parts] of text.matchAll(CODE)) {
    for (const [, name] of parts.join("").matchAll(TOKEN)) {
      if (name) getAtPath(view, parseKeyPath(name.replace(/-$/, "")));
    }
  }
}
