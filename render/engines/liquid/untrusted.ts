/** Has Liquid follow untrusted values through its filters, and mask them where it prints them. */

import type { Context, Liquid } from "liquidjs";
import type { Callback } from "../../base/data.ts";
import type { Untyped } from "../../base/untyped.ts";
import { unmask, withLineBreaks } from "../untrusted/masks.ts";
import { type Untrusted, untrustedNow } from "../untrusted/untrusted.ts";

const ESCAPES = /^(escape|escape_once|xml_escape)$/;
const JOINS = /^(append|prepend|replace(_first|_last)?)$/;

/** Sets a library up, once it has all its filters. Renders with no request go on as before. */
export function followUntrusted(library: Liquid): void {
  const { filters, options, renderer }: Untyped = library;
  for (const [name, filter] of Object.entries<Untyped>(filters)) {
    const handler = followed(name, filter.handler ?? filter);
    // With `outputEscape`, Liquid asks this of the last filter.
    filters[name] = filter.handler || name === "raw"
      ? { raw: filter.raw ?? name === "raw", handler }
      : handler;
  }
  options.outputEscape &&= followed("escape", options.outputEscape);

  const { renderTemplates } = renderer;
  renderer.renderTemplates = (templates: Untyped[], context: Context, emitter: unknown) => {
    const untrusted = untrustedNow();
    if (untrusted) {
      followReads(context, untrusted);
      if (untrusted.options.isMarkup) templates = templates.map((it) => masking(it, untrusted));
    }
    return renderTemplates.call(renderer, templates, context, emitter);
  };
  checkIncludes(library, "_parsePartialFile");
  checkIncludes(library, "_parseLayoutFile");
}

function followed(name: string, handler: Callback): Callback {
  function* follow(self: Untyped, args: unknown[], untrusted: Untrusted): Generator<unknown> {
    const [value] = args;
    const call = (...given: unknown[]): Untyped => handler.apply(self, given);
    if (name === "raw") return raw(yield call(...args));
    if (name === "newline_to_br" && typeof value === "string" && untrusted.options.isMarkup) {
      return withLineBreaks(masked(value, untrusted), call);
    }
    // Text in quotes is the template's own, whatever a visitor may have sent.
    const inputs = args.filter((_, index) => self.token?.args[index - 1]?.content !== args[index]);
    const isMixed = inputs.some((it) => untrusted.has(it));
    if (isMixed && untrusted.options.isMarkup) {
      if (ESCAPES.test(name)) return masked(value, untrusted);
      if (JOINS.test(name) && args.some((it) => !untrusted.has(it) && String(it).includes("<"))) {
        // The site's own markup stays markup. The text that `replace` looks for must stay real.
        const sought = name.startsWith("replace") ? 1 : -1;
        return yield call(
          ...args.map((it, index) =>
            index !== sought && inputs.includes(it) ? masked(it, untrusted) : it
          ),
        );
      }
    }
    const result = yield call(...args);
    if (value instanceof String && !isMixed && untrusted.has(result)) return raw(result);
    return untrusted.derive(result, { name, inputs });
  }
  return function (...args) {
    const untrusted = untrustedNow();
    return untrusted ? follow(this, args, untrusted) : handler.apply(this, args);
  };
}

/** A `String` object is no untrusted value, though its text is one. */
function raw(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(raw);
  return typeof value === "string" ? new String(value) : value;
}

function masked(value: unknown, untrusted: Untrusted): string {
  if (Array.isArray(value)) return value.map((it) => masked(it, untrusted)).join("");
  return untrusted.has(value) ? untrusted.mask(String(value)) : String(value ?? "");
}

/** What a function or a getter of an untrusted object gives is untrusted too. */
function followReads(context: Untyped, untrusted: Untrusted): void {
  if (Object.hasOwn(context, "readProperty")) return;
  const { readProperty } = context;
  context.readProperty = (object: unknown, key: unknown): unknown => {
    const value = readProperty.call(context, object, key);
    if (Array.isArray(object) || !untrusted.has(object)) return value;
    return value instanceof Promise ? value.then((it) => untrusted.add(it)) : untrusted.add(value);
  };
}

/** `{{ }}`, `echo` and `cycle` are all that print a value. */
function masking(template: Untyped, untrusted: Untrusted): Untyped {
  const prints = template.name ? /^(echo|cycle)$/.test(template.name) : template.value;
  if (!prints) return template;
  return {
    token: template.token,
    *render(context: Context, emitter: { write(value: unknown): void }): Generator<unknown> {
      const write = (value: unknown): void =>
        emitter.write(untrusted.has(value) ? masked(value, untrusted) : value);
      const result = yield template.render(context, { write });
      if (result) write(result);
    },
  };
}

function checkIncludes(library: Untyped, method: string): void {
  const parse = library[method].bind(library);
  library[method] = function* (name: unknown, ...rest: unknown[]): Generator<unknown> {
    const untrusted = untrustedNow();
    if (!untrusted) return yield parse(name, ...rest);
    const real = unmask(String(name));
    const [, currentFile] = rest;
    const kind = method === "_parseLayoutFile" ? "layouts" : "partials";
    // Before it is parsed, because a parser's error quotes the file.
    const file = yield library.parser.loader.lookup(real, kind, false, currentFile);
    yield untrusted.checkInclude(String(file), String(name));
    return yield parse(real, ...rest);
  };
}
