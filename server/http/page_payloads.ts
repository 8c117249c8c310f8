import { parse as parseCookies } from "hono/utils/cookie";
import type { Partial } from "../../client/protocol.ts";
import type { Data } from "../../render/base/data.ts";
import { remember } from "../../render/base/memo.ts";
import type { Site } from "../../render/load_site.ts";
import type { Page } from "../../render/routes/routes.ts";
import type { Base } from "../output/bases.ts";
import { packedJson, partialJson } from "../output/partial_json.ts";
import { contentType } from "./content_type.ts";
import { type Payload, toPayload } from "./payload.ts";

/** The most forms of one partial that are kept, however many sets of layers browsers hold. */
const MAX_FORMS = 8;

/** A rendered page, ready to be sent whole or as a partial. */
export interface PagePayloads {
  whole?: Payload;
  partial?: Partial;
  /** The partial without what its bases hold, or false where it has none. */
  packed?: Payload | false;
  /** The partial as it was sent, by a bit for each layer that was left out. A chain has up to 51. */
  forms: Map<number, Payload>;
}

/** Renders a page. A dynamic page is given the request. */
export async function renderPayloads(
  site: Site,
  { page, request }: { page: Page; request?: Request },
): Promise<PagePayloads> {
  const { body, status, partial } = await site.render(page, request && requestData(request));
  const type = contentType(page.path || "", "text/plain");
  const whole = body === undefined ? undefined : toPayload(body, { type, status });
  return { whole, partial, forms: new Map() };
}

/** Sets a page's `packed`. */
export function pack(payloads: PagePayloads, bases: Base[]): PagePayloads {
  const { partial } = payloads;
  payloads.packed ??= partial !== undefined && bases.length > 0 &&
    jsonPayload(packedJson(partial, bases), partial);
  return payloads;
}

/** A page's partial that refers to no base, without the layers whose hashes are in `have`. */
export function partialPayload(
  { partial, forms }: PagePayloads,
  have: string[],
): Payload | undefined {
  if (!partial) return undefined;
  // Only the page's own layers count, so no query can make a new key.
  const key = partial.layers.reduce((bits, { hash }) => 2 * bits + Number(have.includes(hash)), 0);
  if (forms.size >= MAX_FORMS && !forms.has(key)) forms.clear();
  return remember(forms, key, () => jsonPayload(partialJson(partial, have), partial));
}

function jsonPayload(json: string, { status }: Partial): Payload {
  return toPayload(json, { type: contentType(".json"), status });
}

function requestData({ url, method, headers }: Request): Data {
  const { pathname, searchParams } = new URL(url);
  return {
    request: {
      url,
      method,
      path: pathname,
      query: Object.fromEntries(searchParams),
      headers: Object.fromEntries(headers),
      cookies: { ...parseCookies(headers.get("cookie") ?? "") },
    },
  };
}
