import { pageOf } from "./dom.ts";
import {
  HAVE,
  type Layer,
  layerPath,
  type Manifest,
  type Moved,
  type Partial,
  partialPath,
  PREFETCH_HEADER,
  PROTOCOL,
  QUERY,
} from "./protocol.ts";

/** How long a visit may wait, in milliseconds, before the browser is left to load the page. */
export const TIMEOUT = 8000;

const LIFETIME = 5 * 60_000;
const CAPACITY = 64;

/** How to get a partial. */
export interface PartialOptions {
  /** The layers that need not be sent. Their markup, where they have any, is filled in. */
  held: Layer[];
  /** Whether nobody is waiting for it yet. */
  prefetching?: boolean;
  /** Keeps the reply apart, in the cache, from the usual one for its URL. */
  variant?: string;
}

/** Downloads partials, and keeps the recent ones. */
export interface Partials {
  /** Gives nothing where the URL has no partial of this build, or the request failed. */
  get(url: URL, options: PartialOptions): Promise<Partial | Moved | undefined>;
}

/** The source of partials for the site and the build that a manifest is from. */
export function createPartials({ prefix, build }: Manifest): Partials {
  const cache = new Map<string, { expires: number; reply: Promise<unknown> }>();

  /** Shares a request, in flight or done. Only a prefetch settles for one that came to nothing. */
  async function cached<T>(
    key: string,
    load: () => Promise<T | undefined>,
    prefetching?: boolean,
  ): Promise<T | undefined> {
    const hit = cache.get(key);
    if (hit && hit.expires > Date.now()) {
      const reply = await hit.reply as T | undefined;
      if (reply || prefetching) return reply;
    }
    const reply = load().catch(() => undefined);
    cache.delete(key);
    cache.set(key, { expires: Date.now() + LIFETIME, reply });
    if (cache.size > CAPACITY) cache.delete(cache.keys().next().value!);
    return reply;
  }

  async function download<T>(path: string, prefetching?: boolean): Promise<T> {
    const response = await fetch(prefix + path, {
      headers: prefetching ? { [PREFETCH_HEADER]: "prefetch" } : {},
      // A redirect that is not one of ours may lead anywhere. It is for the browser to follow.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT),
    });
    return response.json();
  }

  async function load(
    url: URL,
    { held, prefetching }: PartialOptions,
  ): Promise<Partial | Moved | undefined> {
    const query = new URLSearchParams({ [HAVE]: held.map(({ hash }) => hash).join() });
    if (url.search) query.set(QUERY, url.search);
    const path = partialPath(url.pathname.slice(prefix.length));
    const reply = await download<Partial | Moved>(`${path}?${query}`, prefetching);
    if (reply.slinkit !== PROTOCOL) return undefined;
    if ("moved" in reply) return reply;
    if (reply.build !== build) return undefined;
    await Promise.all(reply.layers.map(async (layer) => {
      const { hash } = layer;
      // Where there is no such file this throws, and the partial comes to nothing.
      layer.html ??= (held.find((it) => it.hash === hash) ??
        await cached(hash, () => download<Layer>(layerPath(hash))))!.html;
    }));
    return reply;
  }

  return {
    async get(url, options) {
      const key = pageOf(url) + (options.variant ?? "");
      const reply = await cached(key, () => load(url, options), options.prefetching);
      if ((reply as Partial)?.dynamic) cache.delete(key);
      return reply;
    },
  };
}
