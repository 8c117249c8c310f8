/** What is particular to a form that is posted. */

import { FORM_HEADER, LOCATION_HEADER } from "../../client/protocol.ts";
import type { Serving } from "../../render/registry/registry.ts";

const FORM_TYPES = /^(application\/x-www-form-urlencoded|multipart\/form-data)\b/i;

/**
 * Whether a page of another origin made a browser send this. The browser's own word comes first,
 * because a proxy changes the host. A request that names no origin is no browser's, and so carries
 * no visitor's cookies.
 */
export function isFromElsewhere({ url, headers }: Request, { siteAddress }: Serving): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  const origin = headers.get("origin");
  if (origin === null) return false;
  const ours = [
    new URL(url).host,
    // No page can make a browser send this header to another origin.
    headers.get("x-forwarded-host")?.split(",")[0]?.trim(),
    URL.parse(String(siteAddress))?.host,
  ];
  const host = URL.parse(origin)?.host;
  return !host || !ours.includes(host);
}

/** A request's fields: none where its body is no form, and undefined where it is a damaged one. */
export async function formOf(
  request: Request,
  read: () => Promise<FormData>,
): Promise<FormData | undefined> {
  if (!FORM_TYPES.test(request.headers.get("content-type") ?? "")) return new FormData();
  try {
    return await read();
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Whether the shell has posted this. */
export function isShellPost({ method, headers }: Request): boolean {
  return method === "POST" && headers.has(FORM_HEADER);
}

/**
 * Tells the shell where a redirect leads, for it to visit. `fetch` would follow it unasked, to a
 * static host that sends no partial, or to another origin that it may not read.
 */
export function withoutRedirect(response: Response): Response {
  const location = response.headers.get("location");
  if (location === null || ![301, 302, 303].includes(response.status)) return response;
  void response.body?.cancel();
  const headers = new Headers(response.headers);
  for (const name of ["location", "content-length", "content-type"]) headers.delete(name);
  headers.set(LOCATION_HEADER, location);
  headers.set("cache-control", "private, no-store");
  return new Response(null, { status: 204, headers });
}
