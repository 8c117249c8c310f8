/**
 * Makes a page's partials, by replacing the text that the shell already has with references to it.
 * It also works out how the shell can rebuild the shared dictionaries from the page, and so avoid
 * downloading them.
 */

import {
  type Excerpts,
  type LoadManifest,
  type Partial,
  PROTOCOL,
  SITE,
} from "../../client/protocol.ts";
import { contentHash } from "../../render/base/hash.ts";
import { once } from "../../render/base/memo.ts";
import { type PartialSource, type Span, withLoadManifest } from "../../render/load_site.ts";
import {
  type Dictionary,
  invertParts,
  literalLength,
  type Part,
  toParts,
  toPieces,
} from "./dictionary.ts";
import { type OuterLayer, outerLayers } from "./outer_layers.ts";
import type { PageDictionaries, SharedDictionary } from "./shared_dictionaries.ts";

/**
 * The most characters that a page spends on saying how to rebuild a dictionary. Every reader of the
 * page pays for them, so a page that lacks much of the dictionary leaves them out.
 */
const LONGEST_EXCERPTS = 800;

/**
 * The share of the site's dictionary that a page may spend on it, if that is more. Otherwise its
 * first click would download the whole dictionary, so this pays off if one reader in ten clicks.
 */
const LARGEST_SHARE = 0.1;

/** About how many characters a range takes in JSON. */
const RANGE_LENGTH = 10;

/** A layer is worth naming only if it has this many characters that the dictionary lacks. */
const SHORTEST_LAYER = 48;

/** An outer layer that serves as a dictionary, and so has a name. */
interface Layer extends OuterLayer {
  name: string;
}

/** Makes the JSON that goes with one rendered page. */
export interface Packer {
  /**
   * Adds to the page's full HTML how the shell can rebuild the dictionaries from it. Nothing is
   * added to a per-request page or an error page, since a browser keeps neither in its cache.
   */
  fullPage(html: string, status: number): string;
  /**
   * Returns the partial that an export writes. It is for a shell that has the site's dictionary or,
   * with `inSection`, that of the page's section.
   */
  partial(inSection?: boolean): Partial;
  /** Returns the partial for a shell that has said which dictionaries it has, and no others. */
  partialFor(have: string[]): Partial;
  /** Returns the names in `have` that can make a difference to `partialFor`, in a fixed order. */
  relevant(have: string[]): string[];
}

/** Returns the `Packer` of a page. Each step is done when it is first needed. */
export function createPacker(source: PartialSource, { site, section }: PageDictionaries): Packer {
  const { html, url, dynamic } = source;
  const inSite = once(() => site && compare(html, site));
  const inSection = once(() => section && compare(html, section));
  const layers = once(() =>
    outerLayers(source).map((it) => ({ ...it, name: contentHash(it.text) }))
  );
  const usefulSite = (): SharedDictionary | undefined => inSite()?.isAlike ? site : undefined;

  function partialOf(uses: string[], parts: Part[], gives: (Excerpts | undefined)[]): Partial {
    return {
      slinkit: PROTOCOL,
      uses: unlessEmpty(uses),
      url: url.endsWith("/") ? undefined : url,
      dynamic,
      gives: unlessEmpty(gives),
      text: toPieces(parts),
    };
  }

  function partialFor(have: string[]): Partial {
    const dictionary = [section, site].find((it) => it && have.includes(it.name));
    const named = layersBeyond(layers(), dictionary);
    const held = named.filter(({ name }) => have.includes(name));
    const uses = [...dictionary ? [dictionary] : [], ...held].map(({ name }) => name);
    return partialOf(uses, packAround(html, { held, dictionary }), [
      dictionary ? undefined : inSite()?.excerpts,
      dictionary && dictionary === section ? undefined : inSection()?.excerpts,
      ...named.map(excerptsOf),
    ]);
  }

  function loadManifest(): LoadManifest {
    const dictionary = inSection()?.excerpts ? section : usefulSite();
    const named = layersBeyond(layers(), dictionary).map(excerptsOf);
    const gives = unlessEmpty([inSite()?.excerpts, inSection()?.excerpts, ...named]);
    const uses = inSite()?.excerpts ? undefined : usefulSite()?.name;
    return { uses, size: gives && html.length, gives };
  }

  return {
    fullPage: (whole, status) =>
      status === 200 && !dynamic ? withLoadManifest(whole, loadManifest()) : whole,
    partial(isInSection) {
      if (isInSection && section) return partialOf([section.name], inSection()!.parts, []);
      // A visit that enters a section brings that section's dictionary for the visits that follow.
      const gives = [inSection()?.excerpts];
      return usefulSite()
        ? partialOf([site!.name], inSite()!.parts, gives)
        : partialOf([], [html], gives);
    },
    partialFor,
    relevant: (have) =>
      [site, section, ...layers()].flatMap((it) => it && have.includes(it.name) ? it.name : []),
  };
}

/** Packs a page with a dictionary, and says how to rebuild that from the page if it is short. */
function compare(
  html: string,
  dictionary: SharedDictionary,
): { parts: Part[]; excerpts?: Excerpts; isAlike: boolean } {
  const { name, section, text: known } = dictionary;
  const parts = toParts(html, dictionary);
  const inverse = invertParts(parts, { text: html, known });
  const lacking = literalLength(inverse);
  const longest = Math.max(LONGEST_EXCERPTS, section === SITE ? LARGEST_SHARE * known.length : 0);
  if (lacking + RANGE_LENGTH * inverse.length <= longest) {
    return { parts, excerpts: [name, section, toPieces(inverse)], isAlike: true };
  }
  // A page with another root layout gains too little to make a visitor download the dictionary.
  return { parts, isAlike: 2 * lacking <= known.length };
}

/**
 * Packs a page for a shell that has some of its layers. Their texts count as following the
 * dictionary, in the order of `held`.
 */
function packAround(
  html: string,
  { held, dictionary }: { held: Layer[]; dictionary?: Dictionary },
): Part[] {
  const pack = (text: string): Part[] => dictionary ? toParts(text, dictionary) : [text];
  const offsets = new Map<Span, number>();
  let offset = dictionary?.text.length ?? 0;
  for (const span of held.flatMap(({ spans }) => spans)) {
    offsets.set(span, offset);
    offset += span.end - span.start;
  }
  const parts: Part[][] = [];
  let done = 0;
  for (
    const [{ start, end }, from] of [...offsets].sort(([a], [b]) =>
      a.end - b.end || a.start - b.start
    )
  ) {
    parts.push(pack(html.slice(done, start)), [[from, end - start]]);
    done = end;
  }
  return [...parts.flat(), ...pack(html.slice(done))];
}

/**
 * Returns the outer layers that a server should leave out for a shell that has them. The body is
 * what a shared dictionary is for, so with one of those, only inner layouts count.
 */
function layersBeyond(layers: Layer[], dictionary?: Dictionary): Layer[] {
  const lacking = (text: string): number =>
    dictionary ? literalLength(toParts(text, dictionary)) : text.length;
  return layers.slice(dictionary ? 1 : 0).filter(({ text }) => lacking(text) >= SHORTEST_LAYER);
}

function excerptsOf({ id, name, spans }: Layer): Excerpts {
  return [name, id, toPieces(spans.map(({ start, end }) => [start, end - start]))];
}

/** Drops a list's undefined items. Returns undefined if none are left, so that JSON omits it. */
function unlessEmpty<T>(list: (T | undefined)[]): T[] | undefined {
  const items = list.filter((it) => it !== undefined);
  return items.length > 0 ? items : undefined;
}
