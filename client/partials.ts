import { CAPACITY, LIFETIME, TIMEOUT } from "./base/limits.ts";
import {
  BASES,
  type Excerpts,
  HAVE,
  type LoadManifest,
  type Manifest,
  type Partial,
  partialPath,
  PREFETCH_HEADERS,
  PROTOCOL,
  QUERY,
  sectionOf,
  SITE,
} from "./protocol.ts";
import { unpack } from "./unpack.ts";

/** A page that has been downloaded, or the notice that it has moved. */
export interface Fetched extends Pick<Partial, "url" | "dynamic" | "moved"> {
  html: string;
}

/** Downloads and caches partials and their dictionaries. The methods reject on failure. */
export interface Partials {
  pageAt(url: URL, prefetching?: boolean): Promise<Fetched>;
  /** Returns the first page's HTML as it was sent, or undefined if that page has changed since. */
  firstPage(): Promise<string | undefined>;
  /** Forgets the pages that were downloaded, since a form post may have changed them. */
  forget(): void;
}

/** Creates a document's partial loader, given the first page's manifest and the text of that. */
export function createPartials(
  { prefix, scripted, uses, size, gives = [] }: Manifest & LoadManifest,
  json: string,
): Partials {
  const { href } = location;
  /** The markup in a per-request page's last comment, if it has one. */
  const sent = document.lastChild!.nodeValue?.split(scripted!).slice(1).join("");
  /** The text of each dictionary that the shell has, by name. */
  const dictionaries: Record<string, string> = {};
  /** The name of the latest dictionary for each scope. */
  const names: Record<string, string | undefined> = {};
  names[SITE] = uses;
  for (const [name, scope] of gives) names[scope] = name;
  let reading: Promise<string | void> | undefined;
  const cache = new Map<string, [expires: number, reply: Promise<unknown>]>();

  /** Returns the cached request for `key`, or starts one. Retries a failure, unless prefetching. */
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
    const response = await fetch(prefix + path, {
      headers: prefetching ? PREFETCH_HEADERS : {},
      // A redirect may lead off the site, so fail here and let a full page load follow it.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT),
    });
    return response.json();
  }

  /** Keeps the dictionaries that a page gives, in place of earlier ones of the same scope. */
  function learn(gives: Excerpts[], html: string): void {
    for (const [name, scope, pieces] of gives) {
      delete dictionaries[names[scope]!];
      dictionaries[names[scope] = name] = unpack(pieces, html);
    }
  }

  /** Requests the first page again. Returns undefined if the reply is not that version of it. */
  async function readFirstPage(cache?: RequestCache): Promise<string | undefined> {
    const text = await (await fetch(href, { cache, mode: "same-origin" })).text();
    if (!text.includes(json)) return undefined;
    const html = text.replace(json.split('"build"')[0]!, "{");
    if (html.length === size) learn(gives, html);
    return html;
  }

  const readCache = (): Promise<string | void> =>
    reading ??= readFirstPage("only-if-cached").catch(() => {});
  const firstPage = async (): Promise<string | undefined> =>
    sent || await readCache() || cached("", readFirstPage);

  /** Returns a shared dictionary. It is downloaded only if the first page doesn't give it. */
  const dictionaryOf = async (name: string): Promise<string> =>
    dictionaries[name] ??= await cached(name, async () => {
      if (scripted) await firstPage();
      return dictionaries[name] ?? download(`${BASES}${name}.json`);
    });

  async function load(url: URL, prefetching?: boolean): Promise<Fetched> {
    if (size) await readCache();
    const held = { ...dictionaries };
    const page = url.pathname.slice(prefix!.length);
    const inSection = names[sectionOf(page)];
    const expected = inSection ?? names[SITE];
    const query = `?${HAVE}=${[expected, ...Object.keys(held)]}` +
      (url.search && `&${QUERY}=${encodeURIComponent(url.search)}`);
    // If the dictionary has to be downloaded, that happens at the same time.
    const [partial] = await Promise.all([
      download<Partial>(partialPath(page, !!inSection) + query, prefetching),
      expected && dictionaryOf(expected),
    ]);
    const { slinkit, uses = [], text, gives = [] } = partial;
    if (slinkit !== PROTOCOL) throw new Error(page);
    const known = await Promise.all(uses.map((name) => held[name] ?? dictionaryOf(name)));
    const html = unpack(text, known.join(""));
    learn(gives, html);
    return { ...partial, html };
  }

  return {
    firstPage,
    async pageAt(url, prefetching) {
      const key = url.pathname + url.search;
      const page = await cached(key, () => load(url, prefetching), prefetching);
      if (page.dynamic) cache.delete(key);
      return page;
    },
    forget: () => cache.clear(),
  };
}
