import { contentType, isCompressible } from "./content_type.ts";
import type { BoundedCache } from "./bounded_cache.ts";
import { isFresh, type Payload, sendPayload, toPayload } from "./payload.ts";

/** Text files up to this size are kept in memory with their compressed forms. */
const MAX_CACHED = 2 * 1024 * 1024;

/** Offsets of bytes, ends included. */
interface Range {
  start: number;
  end: number;
}

/** How to send a file. */
export interface FileOptions {
  /** The file's absolute path. */
  file: string;
  /** The path that it is served at, which gives its type. */
  path: string;
  caching: Record<string, string>;
  cache: BoundedCache<Payload>;
}

/** Answers with a file, or the range of it that is asked for. Gives nothing if there is no file. */
export async function sendFile(
  request: Request,
  { file, path, caching, cache }: FileOptions,
): Promise<Response | undefined> {
  const stats = await Deno.stat(file).catch(() => undefined);
  if (!stats?.isFile) return undefined;
  const { size } = stats;
  const type = contentType(path);
  const etag = `"${size.toString(36)}-${stats.mtime?.getTime().toString(36)}"`;
  const wanted = request.headers.get("range");
  if (!wanted && size <= MAX_CACHED && isCompressible(type)) {
    const read = async (): Promise<Payload> => toPayload(await Deno.readFile(file), { type });
    return sendPayload(request, { payload: await cache(`${path}\n${etag}`, read), caching });
  }

  const headers = new Headers({
    "content-type": type,
    "x-content-type-options": "nosniff",
    "accept-ranges": "bytes",
    etag,
    ...caching,
  });
  if (isFresh(request, etag)) return new Response(null, { status: 304, headers });
  const unchanged = (request.headers.get("if-range") ?? etag) === etag;
  const range = wanted && unchanged ? parseRange(wanted, size) : undefined;
  if (range && range.start >= size) {
    headers.set("content-range", `bytes */${size}`);
    return new Response(null, { status: 416, headers });
  }
  if (range) headers.set("content-range", `bytes ${range.start}-${range.end}/${size}`);
  headers.set("content-length", String(range ? range.end - range.start + 1 : size));
  const body = request.method === "HEAD" ? null : await streamOf(file, range);
  return new Response(body, { status: range ? 206 : 200, headers });
}

async function streamOf(file: string, range?: Range): Promise<ReadableStream<Uint8Array>> {
  const handle = await Deno.open(file);
  if (!range) return handle.readable;
  await handle.seek(range.start, Deno.SeekMode.Start);
  let left = range.end - range.start + 1;
  return handle.readable.pipeThrough(
    new TransformStream({
      transform(piece, controller) {
        controller.enqueue(piece.subarray(0, left));
        if ((left -= piece.length) <= 0) controller.terminate();
      },
    }),
  );
}

/** Reads one range. Several, or a malformed one, get the whole file. */
function parseRange(header: string, size: number): Range | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header.trim()) ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(Number(last), size - 1) : size - 1 };
}
