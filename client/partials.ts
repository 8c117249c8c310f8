import { CAPACITY, LIFETIME, TIMEOUT } from "./base/limits.ts";
import {
  BASES,
  HAVE,
  type Layer,
  type Manifest,
  type Packed,
  type Partial,
  partialPath,
  PREFETCH_HEADER,
  PROTOCOL,
  QUERY,
  WHOLE,
} from "./protocol.ts";
import { unpack } from "./unpack.ts";

/** Downloads partials and their bases, and keeps the recent ones. It rejects on failure. */
export interface Partials {
  /** A page's partial. Layers in `held` are not sent; their markup, if known, is filled in. */
  get(url: URL, held: Layer[], prefetching?: boolean): Promise<Partial>;
  /** A layer's markup, wherever that has to come from. */
  markup(layer: Layer): Promise<string>;
  /** The head that the server sent with a first page which has scripts of its own. */
  firstHead(): Promise<string>;
  /** Forgets every reply, after a post. The next visit to `url` gets the one that it had. */
  reset(url?: URL, partial?: Partial): void;
}

/** The source of partials for a document, given the manifest that it was loaded with. */
export function createPartials(first: Manifest): Partials {
  const cache = new Map<string, [expires: number, reply: Promise<unknown>]>();

  /** Shares a request, in flight or done. Only a prefetch settles for one that has failed. */
  function cached<T>(key: string, load: () => Promise<T>, prefetching?: boolean): Promise<T> {
    const again = (): Promise<T> => {
      const reply = load();
      cache.set(key, [Date.now() + LIFETIME, reply]);
      if (cache.size > CAPACITY) cache.delete([...cache.keys()][0]!);
      return reply;
    };
    const [expires = 0, reply] = cache.get(key) ?? [];
    return expires > Date.now() ? (reply as Promise<T>).catch(prefetching ? null : again) : again();
  }

  async function download<T>(path: string, prefetching?: boolean): Promise<T> {
    const response = await fetch(first.prefix + path, {
      headers: prefetching ? { [PREFETCH_HEADER]: "prefetch" } : {},
      // A redirect may lead anywhere. It is for the browser to follow.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT),
    });
    return response.json();
  }

  async function load(path: string, query: string, prefetching?: boolean): Promise<Partial> {
    const url = `${partialPath(path.slice(first.prefix.length))}?${query}`;
    const reply = await download<Partial | Packed>(url, prefetching);
    if (reply.slinkit !== PROTOCOL) throw new Error(path);
    return unpack(reply, (name) => cached(name, () => download(`${BASES}${name}.json`)))
      // Where pages differ from one render to the next, another server has other bases.
      .catch(
        query.endsWith(`&${WHOLE}`) ? null : () => load(path, `${query}&${WHOLE}`, prefetching),
      );
  }

  /** The first page came as a document, which its scripts may have changed. */
  const own = (): Promise<Partial> => cached("", () => load(first.url, ""));

  return {
    async get({ pathname, search }, held, prefetching) {
      const key = pathname + search;
      const query = `${HAVE}=${held.map((it) => it.hash)}` +
        (search && `&${QUERY}=${encodeURIComponent(search)}`);
      const partial = await cached(key, () => load(pathname, query, prefetching), prefetching);
      for (const layer of partial.layers ?? []) layer.html ??= withHash(held, layer)?.html;
      if (partial.dynamic) cache.delete(key);
      return partial;
    },
    markup: async (layer) => layer.html ??= withHash((await own()).layers, layer)!.html!,
    async firstHead() {
      const { head, headHash } = first.head ? first : await own();
      if (headHash !== first.headHash) throw new Error(first.url);
      return head!;
    },
    reset(url, partial) {
      cache.clear();
      if (url) cached(url.pathname + url.search, () => Promise.resolve(partial));
    },
  };
}

function withHash(layers: Layer[], layer: Layer): Layer | undefined {
  return layers.find((it) => it.hash === layer.hash);
}
