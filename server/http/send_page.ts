/** Turns a rendered page, or the `Response` of a page's own code, into the server's response. */

import { plainPage } from "../shared/plain_page.ts";
import { CACHE_HEADERS, type CacheFacts, setCacheHeaders } from "./cache_policy.ts";
import { type PagePayloads, partialPayload } from "./page_payloads.ts";
import { isFresh, sendPayload } from "./payload.ts";
import { cacheHeadersFor, type RequestContext, type Services } from "./request_context.ts";

/** The headers that Slinkit sets for the bytes that it sends, whatever a page's code has said. */
const OF_THE_BYTES = /^(content-(type|length|encoding)|etag)$/;

interface Sending {
  services: Services;
  facts: CacheFacts;
}

/** Sends a rendered page, as HTML or as a partial. */
export function sendPage(
  context: RequestContext,
  page: PagePayloads,
  { services, facts }: Sending,
): Response {
  const { request, target } = context;
  const have = target?.have;
  const payload = have ? partialPayload(page, target) : page.whole;
  if (!payload) return have ? noPartial(context, services) : plainPage(404);

  const own = facts.own = page.headers;
  const isSentOnce = facts.lifetime === "never";
  if (payload.status !== 200) facts.lifetime = "never";
  const caching = cacheHeadersFor(context, services, facts);
  // A page's own ETag stands for the whole page, and a partial is other bytes.
  const etag = payload === page.whole && own?.get("etag") || undefined;
  const response = sendPayload(request, { payload, caching, isSentOnce, etag });
  for (const [name, value] of own ?? []) {
    if (name === "set-cookie" || name === "vary") response.headers.append(name, value);
    else if (!OF_THE_BYTES.test(name) && !CACHE_HEADERS.includes(name)) {
      response.headers.set(name, value);
    }
  }
  return response;
}

/** Sends the `Response` that a page's `load` or `post` returned. */
export function sendOwnResponse(
  context: RequestContext,
  response: Response,
  { services, facts }: Sending,
): Response {
  const { status, headers } = response;
  if (context.target?.have) {
    // The shell must not take it for a partial, so the browser is told to load the page.
    void response.body?.cancel();
    const refusal = noPartial(context, services);
    for (const cookie of headers.getSetCookie()) refusal.headers.append("set-cookie", cookie);
    return refusal;
  }
  if (status >= 400) facts.lifetime = "never";
  facts.own = new Headers(headers);
  setCacheHeaders(headers, cacheHeadersFor(context, services, facts));
  const etag = headers.get("etag");
  if (status !== 200 || !etag || !isFresh(context.request, etag)) return response;
  void response.body?.cancel();
  headers.delete("content-length");
  return new Response(null, { status: 304, headers });
}

/** Tells the shell that a URL has no partial, so that the browser loads it in full. */
export function noPartial(context: RequestContext, services: Services): Response {
  const headers = cacheHeadersFor(context, services, { lifetime: "never" });
  return new Response(null, { status: 204, headers });
}
