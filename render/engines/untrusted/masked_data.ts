/** For code that joins text by itself: it is given its values masked, as no print can be watched. */

import { type Data, isPlainObject, type Loose } from "../../base/data.ts";
import type { Language, Render } from "../../registry/templating.ts";
import { mask, maskHtml } from "./masks.ts";
import { mayHoldText, type Untrusted, untrustedNow } from "./untrusted.ts";

type Mask = (text: string) => string;

/** A compiled template that keeps untrusted text from becoming markup, in this language or the next. */
export function withMaskedData(
  render: Render,
  { language, feedsMarkdown }: { language: Language; feedsMarkdown: boolean },
): Render {
  if (language.untrusted === "follows") return render;
  return (data) => {
    const untrusted = untrustedNow();
    if (!untrusted?.options.isMarkup) return render(data);
    if (language.untrusted && !feedsMarkdown && !untrusted.rendersValue) return render(data);
    const how: Mask = (text) => untrusted.mask(text, feedsMarkdown ? mask : maskHtml);
    const masked = { ...data };
    for (const key in data) if (untrusted.has(data[key])) masked[key] = maskedCopy(data[key], how);
    return render(masked);
  };
}

/** Calls a shortcode, whose result is printed as markup, with its untrusted arguments masked. */
export function callMasked(args: unknown[], call: (args: unknown[]) => Loose): Loose {
  const untrusted = untrustedNow();
  if (!untrusted?.options.isMarkup) return call(args);
  const given = new Set<string>();
  function how(text: string): string {
    const masked = untrusted!.mask(text, maskHtml).replace(/[[\]]/g, mask);
    given.add(masked);
    return masked;
  }
  // A shortcode needs the dots of a file's name, but Markdown may come after it.
  const finish = (html: unknown): unknown => typeof html === "string" ? maskAll(html, given) : html;
  const result = call(args.map((it) => maskedArgument(it, { untrusted, how })));
  return result instanceof Promise ? result.then(finish) : finish(result);
}

/** A template may have put an untrusted value in an object of its own, as named arguments are. */
function maskedArgument(
  value: unknown,
  { untrusted, how }: { untrusted: Untrusted; how: Mask },
): unknown {
  if (untrusted.has(value)) return maskedCopy(value, how);
  if (!isPlainObject(value) || !mayHoldText(value)) return value;
  const entries = Object.entries(value).filter(([, it]) => untrusted.has(it));
  if (entries.length === 0) return value;
  return {
    ...value,
    ...Object.fromEntries(entries.map(([key, it]) => [key, maskedCopy(it, how)])),
  };
}

/** Only text with a word in it: a lone `/` or `=` is more likely part of the shortcode's own tags. */
function maskAll(html: string, texts: Set<string>): string {
  return [...texts].filter((it) => /[\p{L}\d]/u.test(it) && it.length > 3)
    .sort((a, b) => b.length - a.length)
    .reduce((all, text) => all.replaceAll(text, mask), html);
}

function maskedCopy(value: Loose, how: Mask, seen = new Map<unknown, unknown>()): unknown {
  if (typeof value === "string") return how(value);
  const copy = (it: unknown): unknown => maskedCopy(it, how, seen);
  if (typeof value === "function") return (...args: unknown[]) => copy(value(...args));
  if (!mayHoldText(value)) return value;
  if (seen.has(value)) return seen.get(value);
  if (value instanceof Promise) return value.then(copy);
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([k, v]) => [copy(k), copy(v)]));
  const made: Data = Array.isArray(value) ? [] : {};
  const whole = Array.isArray(value) || isPlainObject(value)
    ? made
    : standIn(value, { made, copy });
  seen.set(value, whole);
  for (const [key, it] of Object.entries(value)) made[maskHtml(key)] = copy(it);
  return whole;
}

/** An instance can't be copied, as it may have private fields. What is read from it is masked. */
function standIn(
  instance: Loose,
  { made, copy }: { made: Data; copy: (value: unknown) => unknown },
): Data {
  return new Proxy(made, {
    getPrototypeOf: () => Object.getPrototypeOf(instance),
    get(_, key) {
      const member = instance[key];
      return copy(typeof member === "function" ? member.bind(instance) : member);
    },
  });
}
