import { remember } from "../../render/base/memo.ts";
import type { PartialSource, Responded } from "../../render/load_site.ts";
import type { Page } from "../../render/routes/routes.ts";
import { createPacker, type Packer } from "../shared/pack_page.ts";
import type { PageDictionaries } from "../shared/shared_dictionaries.ts";
import { contentType } from "./content_type.ts";
import { type Payload, toPayload } from "./payload.ts";
import type { Target } from "./target.ts";

/** The most variants of one partial that are cached. Each is for a shell that has other text. */
const MAX_FORMS = 8;

/** A rendered page, ready to be sent whole or as a partial. */
export interface PagePayloads {
  whole?: Payload;
  partial?: PartialSource;
  /** The headers that the page's `load` or `post` has set. */
  headers?: Headers;
  /** Set by `pack`. */
  packer?: Packer;
  /** The variants of the partial that have been sent, by the dictionaries that they refer to. */
  forms: Map<string, Payload>;
}

/** Prepares a rendered page for sending. */
export function toPayloads(
  { body, status, partial, headers }: Responded,
  page: Page,
): PagePayloads {
  const type = headers?.get("content-type") ?? contentType(page.path || "", "text/plain");
  const whole = body === undefined ? undefined : toPayload(body, { type, status });
  return { whole, partial, headers, forms: new Map() };
}

/** Estimates the bytes that a page takes in memory, with its partials and compressed variants. */
export function weightOf({ whole }: Pick<PagePayloads, "whole">): number {
  return 2048 + 8 * (whole?.size ?? 0);
}

/**
 * Lets a page's partials refer to its shared dictionaries. It also adds to the full HTML (`whole`)
 * how the shell can rebuild those from it, if a browser may have that HTML in its cache.
 */
export function pack(payloads: PagePayloads, dictionaries: PageDictionaries): PagePayloads {
  const { partial, whole } = payloads;
  if (payloads.packer || !partial || !whole) return payloads;
  const packer = payloads.packer = createPacker(partial, dictionaries);
  const html = textOf(whole);
  const full = packer.fullPage(html, whole.status);
  if (full !== html) payloads.whole = toPayload(full, whole);
  return payloads;
}

function textOf({ forms: { identity: { body } } }: Payload): string {
  return typeof body === "string"
    ? body
    : new TextDecoder("utf-8", { ignoreBOM: true }).decode(body);
}

/** Returns the partial that a request asks for, with the status of its page. */
export function partialPayload(
  { packer, whole, forms }: PagePayloads,
  { have = [], inSection }: Target,
): Payload | undefined {
  if (!packer) return undefined;
  // Ignore unknown names in `have`, so that made-up queries can't fill the cache.
  const key = have.length > 0 ? `have ${packer.relevant(have)}` : `${inSection}`;
  if (forms.size >= MAX_FORMS && !forms.has(key)) forms.clear();
  return remember(forms, key, () => {
    const partial = have.length > 0 ? packer.partialFor(have) : packer.partial(inSection);
    const { status } = whole!;
    return toPayload(JSON.stringify(partial), { type: contentType(".json"), status });
  });
}
