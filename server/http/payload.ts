import process from "node:process";
import type { Body } from "../../render/config/registry.ts";
import { contentHash } from "../../render/hash.ts";
import { isCompressible } from "./content_type.ts";

/** Below this size, compression saves less than it costs. */
const MIN_COMPRESSED = 512;

type Bytes = Uint8Array<ArrayBuffer>;

/** A body that is ready to be sent many times. */
export interface Payload {
  status: number;
  type: string;
  etag: string;
  bytes: Bytes;
  /** The compressed forms that have been asked for so far. */
  encoded: { br?: Bytes; gzip?: Bytes };
}

/** A payload for a body. */
export function toPayload(
  body: Body,
  { type, status = 200 }: { type: string; status?: number },
): Payload {
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  // Weak, because it stands for every encoding of the body.
  return { status, type, bytes, etag: `W/"${contentHash(bytes)}"`, encoded: {} };
}

/** Whether the request says that the browser already has the body with this ETag. */
export function isFresh(request: Request, etag: string): boolean {
  const known = request.headers.get("if-none-match");
  return known !== null && (known === "*" || known.includes(etag.replace(/^W\//, "")));
}

/** Answers with a payload: not at all where the browser has it, and compressed where it can be. */
export function sendPayload(
  request: Request,
  { payload, caching }: { payload: Payload; caching: Record<string, string> },
): Response {
  const { status, type, etag, bytes } = payload;
  const headers: Record<string, string> = {
    "content-type": type,
    "x-content-type-options": "nosniff",
    "vary": "accept-encoding",
    etag,
    ...caching,
  };
  if (status === 200 && isFresh(request, etag)) return new Response(null, { status: 304, headers });
  const encoding = bytes.length >= MIN_COMPRESSED && chooseEncoding(request);
  let body = bytes;
  if (encoding && isCompressible(type)) {
    body = payload.encoded[encoding] ??= compress(bytes, encoding);
    headers["content-encoding"] = encoding;
  }
  if (request.method === "HEAD") headers["content-length"] = String(body.length);
  return new Response(body, { status, headers });
}

function chooseEncoding(request: Request): "br" | "gzip" | undefined {
  const accepted = request.headers.get("accept-encoding");
  if (!accepted) return undefined;
  if (/\bbr\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/.test(accepted)) return "br";
  return /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/.test(accepted) ? "gzip" : undefined;
}

function compress(bytes: Bytes, encoding: "br" | "gzip"): Bytes {
  // Loaded here, because dev never compresses.
  const { brotliCompressSync, constants, gzipSync } = process.getBuiltinModule("node:zlib");
  const params = { [constants.BROTLI_PARAM_QUALITY]: 5 };
  // A copy, because zlib's result is a view on a larger buffer, which the cache would keep alive.
  return new Uint8Array(
    encoding === "br" ? brotliCompressSync(bytes, { params }) : gzipSync(bytes),
  );
}
