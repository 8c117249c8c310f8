import { CAPACITY, LIFETIME, TIMEOUT } from "./base/limits.ts";
import {
  HAVE,
  type Layer,
  layerPath,
  type Manifest,
  type Partial,
  partialPath,
  PREFETCH_HEADER,
  PROTOCOL,
  QUERY,
} from "./protocol.ts";

/** Downloads partials and layers, and keeps the recent ones. Both functions reject on failure. */
export interface Partials {
  /** A page's partial. Layers in `held` are not sent; their markup, if known, is filled in. */
  get(url: URL, held: Layer[], prefetching?: boolean): Promise<Partial>;
  /** A layer's markup, wherever that has to come from. */
  markup(layer: Layer): Promise<string>;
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

  async function load(path: string, search: string, held: Layer[], prefetching?: boolean) {
    const partial = await download<Partial>(
      `${partialPath(path.slice(first.prefix.length))}?${HAVE}=${held.map((it) => it.hash)}` +
        (search && `&${QUERY}=${encodeURIComponent(search)}`),
      prefetching,
    );
    if (partial.slinkit !== PROTOCOL) throw new Error(path);
    for (const layer of partial.layers ?? []) layer.html ??= withHash(held, layer)?.html;
    return partial;
  }

  /** The first page's layers came as part of a document. Only its own partial is sure of them. */
  async function loadLayer(layer: Layer): Promise<string> {
    const others = first.layers.filter((it) => it.hash !== layer.hash);
    const own = withHash(first.layers, layer) && await load(first.url, "", others);
    return (own && withHash(own.layers, layer)!.html) ??
      (await download<Required<Layer>>(layerPath(layer.hash))).html;
  }

  return {
    async get({ pathname, search }, held, prefetching) {
      const key = pathname + search;
      const partial = await cached(
        key,
        () => load(pathname, search, held, prefetching),
        prefetching,
      );
      if (partial.dynamic) cache.delete(key);
      return partial;
    },
    markup: async (layer) => layer.html ??= await cached(layer.hash, () => loadLayer(layer)),
  };
}

function withHash(layers: Layer[], layer: Layer): Layer | undefined {
  return layers.find((it) => it.hash === layer.hash);
}
