import { resolve } from "./dom.ts";
import { type Copy, find, parse, parseLayer } from "./markup.ts";
import type { Partials } from "./partials.ts";
import type { Change } from "./patch.ts";
import type { Layer, Partial } from "./protocol.ts";
import { learnLayer, type Shown } from "./shown.ts";

/** All that it takes to turn the page that is shown into another. */
export interface Plan extends Change {
  /** The final URL. */
  url: URL;
  partial: Partial;
  /** The index of the layer that is swapped. Those before it are kept. */
  depth: number;
  head: Copy;
  /** The new markup of each layer, except one that is kept as it is. */
  copies: (Copy | undefined)[];
}

/** Where a plan starts from. */
export interface PlanOptions {
  shown: Shown;
  partials: Partials;
  prefetching?: boolean;
}

/** Downloads what a page has that the shown one lacks. Gives nothing where it can't be visited. */
export async function makePlan(url: URL, options: PlanOptions): Promise<Plan | undefined> {
  const { shown, partials, prefetching } = options;
  const { layers, doubtful } = shown;
  const get = (url: URL, held: Layer[], variant?: string) =>
    partials.get(url, { held, prefetching, variant }) as Promise<Partial | undefined>;
  const getHolding = (url: URL, held: Layer[]) => get(url, held, `#${held.map((it) => it.hash)}`);

  url = new URL(url);
  const outer = layers.slice(0, -1);
  let partial = await get(url, outer);
  if (partial && "moved" in partial) {
    url.pathname = partial.moved as string;
    partial = await get(url, outer);
  }
  if (partial?.status !== 200) return undefined;
  if (partial.url.endsWith("/") && !/\/(index\.html)?$/.test(url.pathname)) url.pathname += "/";

  const depth = swapPoint(layers, partial.layers);
  const unchanged = layers.filter(({ hash }, i) => i < depth && hash === partial!.layers[i]!.hash);
  const isUnchanged = (index: number): boolean => unchanged.includes(layers[index]!);
  // It was asked for from the first page, whose layouts were never downloaded and are gone now.
  if (partial.layers.some(({ html }, i) => html === undefined && !isUnchanged(i))) {
    const { layers: sent } = partial;
    partial = await getHolding(url, unchanged);
    if (!partial || partial.layers.some(({ hash }, i) => hash !== sent[i]?.hash)) return undefined;
  }

  // A patch has to start from what the server sent, or it would undo what early scripts did.
  const unknown = layers.filter(({ html }, i) => i < depth && !isUnchanged(i) && !html);
  if (doubtful && unknown[0]) {
    const held = layers.filter((it) => !unknown.includes(it));
    (await getHolding(new URL(doubtful, url), held))?.layers?.forEach(({ hash, html }, i) => {
      const layer = layers[i]!;
      if (html && hash === layer?.hash && layer.copy && !layer.html) learnLayer(layer, html, i);
    });
  }

  const head = parse(partial.head);
  return {
    url,
    partial,
    depth,
    head,
    copies: partial.layers.map(({ html }, i) => isUnchanged(i) ? undefined : parseLayer(html!, i)),
    oldBase: shown.base,
    newBase: resolve(find(head, "base")[0]?.getAttribute("href") ?? "", url),
    added: [],
    removed: [],
  };
}

/** The outermost layer that is another layout, or in another element; else the innermost. */
function swapPoint(old: Shown["layers"], next: Layer[]): number {
  return old.findIndex(({ id, element }, i) => {
    const tagName = i && next[i]!.html?.match(/[^\s<>]+/)?.[0].toLowerCase();
    return id !== next[i]!.id || !old[i + 1] || !next[i + 1] ||
      tagName && tagName !== element.localName;
  });
}
