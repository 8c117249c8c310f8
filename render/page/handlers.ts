import { type Data, isPlainObject } from "../base/data.ts";
import { messageOf, SiteError } from "../base/site_error.ts";
import { siteStackFrames } from "../engines/errors.ts";
import type { RequestTools } from "../registry/middleware.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import {
  type Dynamic,
  dynamicOf,
  type HandlerInput,
  type LoadContext,
  type PostContext,
} from "../routes/dynamic.ts";
import type { Page } from "../routes/page.ts";

/** The data keys that Slinkit sets and that `post` and `load` must not overwrite. */
const RESERVED = ["page", "request", "content", "collections", "slinkit", "dynamic"];

const STATUSES_WITHOUT_BODY = [204, 205, 304];

/** The headers that describe one connection, and so must not be passed on from a fetched response. */
const OF_THE_CONNECTION = ["connection", "keep-alive", "transfer-encoding"];

function refuse(): never {
  throw new Error(
    "A page with `maxAge` or `paths` is rendered once for everyone, so its `load` can't change " +
      "cookies or the session, or purge. Do that in `post` or in middleware.",
  );
}

/**
 * The cookies, session and `purge` of a render that all visitors share. They can change nothing.
 */
const NO_VISITOR: RequestTools = {
  cookies: { get: () => undefined, set: refuse, delete: refuse },
  session: { get: () => undefined, set: refuse, flash: refuse, delete: refuse, destroy: refuse },
  purge: refuse,
};

/** The data that a page's `post` and `load` returned, if neither returned a `Response`. */
export interface Handled {
  given: Data;
  /** The status that the handlers set on `response`, unless it is 200. */
  status?: number;
  headers?: Headers;
}

/** Runs a page's `post` handler if the request has a form, and then its `load` handler. */
export async function runHandlers(
  page: Page,
  { request, form, isTooLarge, locals = {}, tools = NO_VISITOR, onTags }: HandlerInput,
  registry: Output & Run,
): Promise<Handled | Response> {
  const { load, tooLarge, tags } = dynamicOf(page);
  const { root, pathPrefix } = registry;
  let headers: Headers | undefined;
  const response: LoadContext["response"] = {
    status: isTooLarge ? 413 : 200,
    // Created on first use, because most pages set no headers.
    get headers() {
      return headers ??= new Headers();
    },
  };
  const redirect: LoadContext["redirect"] = (to, status = 303) => {
    const location = /^\/(?![/\\])/.test(to) ? pathPrefix + to.slice(1) : to;
    const encoded = location.toWellFormed().replace(/[^\x21-\x7E]+/g, encodeURI);
    return new Response(null, { status, headers: { location: encoded } });
  };

  const context = { request, response, redirect, locals, data: page.data, ...tools } as LoadContext;
  function run(name: string, handler: () => unknown): Promise<Data | undefined> {
    registry.tracking?.bailOut("their `dynamic` handlers can run any code");
    return call(handler, { name, page, root });
  }
  const posted = isTooLarge
    ? await run("tooLarge", () => tooLarge!(context))
    : form && await runPost(dynamicOf(page), { context: { ...context, form, values: {} }, run });
  if (posted instanceof Response) return withHeaders(posted, headers);
  if (posted) context.data = { ...page.data, ...posted };
  const loaded = load && await run("load", () => load(context));
  if (tags && onTags) {
    const data = loaded instanceof Response ? context.data : { ...context.data, ...loaded };
    await run("tags", async () => {
      onTags(typeof tags === "function" ? await tags({ ...context, data }) : tags);
    });
  }
  if (loaded instanceof Response) return withHeaders(loaded, headers);
  if (STATUSES_WITHOUT_BODY.includes(response.status)) {
    return new Response(null, { status: response.status, headers });
  }
  // Data from `post` wins, so that a form shows what the visitor typed, not the loaded values.
  const given = { ...loaded, ...posted };
  return { given, headers, status: response.status === 200 ? undefined : response.status };
}

/** Runs `post`, unless the page's `form` schema refuses the form. */
async function runPost(
  { post, form: schema, secrets }: Dynamic,
  { context, run }: {
    context: PostContext;
    run(name: string, handler: () => unknown): Promise<Data | undefined>;
  },
): Promise<Data | undefined> {
  if (!schema) return await run("post", () => post!(context));
  const { checkForm } = await import("../schemas/form.ts");
  const checked = await run("form", () => checkForm(context.form, { schema, secrets }));
  if (checked instanceof Response) return checked;
  const { output, errors, typed } = checked!;
  const posted = errors
    ? { errors }
    : await run("post", () => post!({ ...context, values: output }));
  if (posted instanceof Response) return posted;
  const { response } = context;
  if (posted?.errors && response.status === 200) response.status = 422;
  return response.status >= 400 ? { values: typed, ...posted } : posted;
}

async function call(
  run: () => unknown,
  { name, page, root }: { name: string; page: Page; root: string },
): Promise<Data | undefined> {
  const { file, inputPath } = page.template;
  let result: unknown;
  try {
    result = await run();
  } catch (error) {
    if (error instanceof Response) return error;
    // Hono's `HTTPException` carries a response, so it isn't treated as a failure.
    if (typeof (error as Data)?.getResponse === "function") return (error as Data).getResponse();
    const hint = error instanceof SiteError ? error.hint : undefined;
    const message = `dynamic.${name} failed for ${inputPath}: ${messageOf(error)}`;
    throw new SiteError(message, {
      file,
      ...siteStackFrames(error, root).at(0),
      hint,
      cause: error,
    });
  }
  if (result === undefined || result === null) return undefined;
  if (result instanceof Response) return result;
  if (!isPlainObject(result)) {
    throw new SiteError(`dynamic.${name} returned neither data nor a Response.`, {
      file,
      hint: "Return keys and values, such as { product }.",
    });
  }
  const reserved = RESERVED.find((key) => key in result);
  if (!reserved) return result;
  throw new SiteError(`dynamic.${name} returned the key "${reserved}", which is reserved.`, {
    file,
    hint: "Give it another name.",
  });
}

/** Adds the headers that a handler set, such as a cookie, to the `Response` that it returned. */
function withHeaders(response: Response, headers: Headers | undefined): Response {
  // Make a copy, because the headers of `Response.redirect()` are immutable.
  const copy = new Response(response.body, response);
  if (response.url) {
    for (const name of OF_THE_CONNECTION) copy.headers.delete(name);
    // `fetch` has decoded the body, but its headers still describe the compressed one.
    if (/^(gzip|br|deflate|zstd)$/i.test(copy.headers.get("content-encoding") ?? "")) {
      copy.headers.delete("content-encoding");
      copy.headers.delete("content-length");
    }
  }
  for (const [name, value] of headers ?? []) {
    if (name === "set-cookie" || !copy.headers.has(name)) copy.headers.append(name, value);
  }
  return copy;
}
