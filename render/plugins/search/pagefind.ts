import { Buffer } from "node:buffer";
import { diskCache } from "../../base/disk_cache.ts";
import { contentHash } from "../../base/hash.ts";
import { messageOf, SiteError } from "../../base/site_error.ts";

/** Of the cache's format. */
const VERSION = 1;
const CACHED = "index.json";

/** Pagefind's own interfaces, half a megabyte that our dialog has no use for. */
const UNUSED = /^pagefind-(.*ui|highlight)\./;

/** What an index is made from. */
export interface Indexed {
  pages: { url: string; content: string }[];
  /** CSS selectors of the elements to pass over. */
  exclude: string[];
}

type Files = Map<string, Uint8Array<ArrayBuffer>>;

/**
 * Pagefind's files for some pages, by name. The last index is kept, so that after `slinkit build` a
 * server needs no leave to start a program.
 */
export async function buildIndex(
  site: { root: string; mode: string },
  indexed: Indexed,
): Promise<Files> {
  const cache = diskCache(site, "search");
  const pages = indexed.pages.map(({ url, content }) => [url, contentHash(content)]);
  const key = contentHash(JSON.stringify([indexed.exclude, pages]));
  const kept = parseCache(cache.read(CACHED), key);
  if (kept) return kept;
  const files = await runPagefind(indexed);
  const encoded = [...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  cache.write(CACHED, JSON.stringify({ version: VERSION, key, files: encoded }));
  return files;
}

/** A cache of another version, of other pages, or a damaged one, is no cache. */
function parseCache(bytes: Uint8Array | undefined, wanted: string): Files | undefined {
  try {
    const { version, key, files } = JSON.parse(new TextDecoder().decode(bytes)) ?? {};
    if (version !== VERSION || key !== wanted) return undefined;
    return new Map(files.map(([name, text]: string[]) => [name, Buffer.from(text!, "base64")]));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

async function runPagefind({ pages, exclude }: Indexed): Promise<Files> {
  const pagefind = await import("pagefind");
  try {
    const index = succeeded(await pagefind.createIndex({ excludeSelectors: exclude })).index!;
    // One at a time, since a page's number in the index is its place in this order.
    for (const page of pages) succeeded(await index.addHTMLFile(page));
    const { files } = succeeded(await index.getFiles());
    await index.deleteIndex();
    const used = files.filter(({ path }) => !UNUSED.test(path));
    return new Map(used.map((it) => [it.path.replaceAll("\\", "/"), new Uint8Array(it.content)]));
  } catch (error) {
    // The next try then starts its program anew.
    await pagefind.close();
    throw new SiteError(`Pagefind could not index the site: ${messageOf(error)}`, {
      hint: "Where a server may not start a program, run `slinkit build` before it.",
      cause: error,
    });
  }
}

function succeeded<T extends { errors: string[] }>(response: T): T {
  if (response.errors.length > 0) throw new Error(response.errors.join(" "));
  return response;
}
