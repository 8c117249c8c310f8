import type { Data } from "../../base/data.ts";
import type { Untyped } from "../../base/untyped.ts";
import type { Helper } from "../../registry/helpers.ts";
import { callHelper, isThenable } from "../helpers.ts";
import { callMasked } from "../untrusted/masked_data.ts";
import type { Done } from "./drive.ts";

interface Target {
  nunjucks: Untyped;
  environment: Untyped;
  defaultArguments: string[];
}

/**
 * Registers a filter, shortcode or tag with Nunjucks. Async ones use Nunjucks' callback style, so
 * they also work in templates that a site renders directly with `this.env`.
 */
export function addHelper(helper: Helper, target: Target): void {
  const { nunjucks, environment } = target;
  const { kind, name } = helper;
  if (kind === "filter") {
    // An environment from `setLibrary` may already list this name as an async filter, so remove it.
    environment.asyncFilters = environment.asyncFilters.filter((other: string) => other !== name);
    environment.addFilter(name, filterOf(helper), helper.async);
  } else {
    environment.removeExtension(name);
    const tag = kind === "tag" ? helper.call(nunjucks, environment) : tagOf(helper, target);
    environment.addExtension(name, tag);
  }
}

function filterOf(helper: Helper): Untyped {
  return function (this: Data, ...args: unknown[]): unknown {
    const self = Object.assign(this, pageVariables(this));
    if (!helper.async) return callHelper(helper, self, args);
    const done = args.at(-1) as Done;
    if (!helper.takesCallback) {
      return finish(() => callHelper(helper, self, args.slice(0, -1)), done);
    }
    // A filter that takes a callback may also be an async function, so pass on its rejection.
    return callHelper(helper, self, args)?.catch?.(done);
  };
}

function tagOf(helper: Helper, { nunjucks, defaultArguments }: Target): Data {
  const { name, kind, verbatim, realValues } = helper;
  return {
    tags: [name],
    parse(parser: Untyped, nodes: Untyped): unknown {
      const { lineno, colno } = parser.nextToken();
      const args = parser.parseSignature(true, true);
      if (kind === "shortcode" && args.children.length === 0) {
        for (const it of defaultArguments) args.addChild(new nodes.Literal(lineno, colno, it));
      }
      parser.advanceAfterBlockEnd(name);
      const bodies = [];
      if (verbatim) {
        const text = new nodes.TemplateData(lineno, colno, readVerbatim(parser, name));
        bodies.push(new nodes.Output(lineno, colno, [text]));
      } else if (kind === "paired") {
        bodies.push(parser.parseUntilBlocks(`end${name}`));
        if (!parser.peekToken()) neverClosed(parser, name);
        parser.advanceAfterBlockEnd();
      }
      return new nodes.CallExtensionAsync(this, "run", args, bodies);
    },
    run(context: Data, ...args: Untyped[]): void {
      const done: Done = args.pop();
      const { areArgumentsOwn: areOwn = false } = context;
      const self = { ...pageVariables(context), ctx: context.ctx, env: context.env };
      const call = (values: unknown[]): void =>
        finish(
          () =>
            callMasked((it) => callHelper(helper, self, it), { args: values, areOwn, realValues }),
          (error, html) => done(error, new nunjucks.runtime.SafeString(String(html))),
        );
      if (kind !== "paired") return call(args);
      args.pop()((error: unknown, body: string) => error ? done(error) : call([body, ...args]));
    },
  };
}

/**
 * Returns a Nunjucks context's `page` and `eleventy`. An imported macro has no such variables, so
 * runner.ts also sets them on the context itself.
 */
function pageVariables({ ctx, page, eleventy }: Data): Data {
  return { page: ctx?.page ?? page, eleventy: ctx?.eleventy ?? eleventy };
}

/** Passes the result or error of `make` to `done`, synchronously unless the result is a promise. */
function finish(make: () => unknown, done: Done): void {
  let result;
  try {
    result = make();
  } catch (error) {
    return done(error);
  }
  if (isThenable(result)) result.then((value) => done(null, value), done);
  else done(null, result);
}

/** Consumes and returns the source up to the matching end tag, without parsing it as Nunjucks. */
function readVerbatim(parser: Untyped, name: string): string {
  const { tokens } = parser;
  const rest: string = tokens.str.slice(tokens.index);
  let open = 1;
  for (const tag of rest.matchAll(/\{%(-?)\s*([\w-]+)[^]*?(-?)%\}/g)) {
    open += Number(tag[2] === name) - Number(tag[2] === `end${name}`);
    if (open > 0) continue;
    let text = rest.slice(0, tag.index);
    if (parser.dropLeadingWhitespace) text = text.trimStart();
    tokens.forwardN(tag.index + tag[0].length);
    parser.dropLeadingWhitespace = tag[3] === "-";
    return tag[1] ? text.trimEnd() : text;
  }
  return neverClosed(parser, name);
}

function neverClosed(parser: Untyped, name: string): never {
  parser.tokens.index = parser.tokens.len;
  throw parser.error(`The shortcode "${name}" is never closed. Add {% end${name} %}.`);
}
