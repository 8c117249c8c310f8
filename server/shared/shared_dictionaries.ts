import { sectionOf, SITE } from "../../client/protocol.ts";
import { contentHash } from "../../render/base/hash.ts";
import { once, remember } from "../../render/base/memo.ts";
import { encodePath } from "../../render/base/url_path.ts";
import type { PartialSource, Site } from "../../render/load_site.ts";
import { isDynamic, type Page } from "../../render/routes/routes.ts";
import { commonText, createDictionary, type Dictionary, matchedText } from "./dictionary.ts";
import { outerLayers } from "./outer_layers.ts";

/** A dictionary is the text that this many sample pages have in common. */
const SAMPLES = 4;

/** How many extra sample pages are chosen, in case one is guarded, broken or unlike the others. */
const SPARES = 4;

/**
 * Sample pages are chosen among this many first pages of the site or of a section, since an export
 * keeps pages in memory until it has rendered the samples.
 */
const CANDIDATES = 500;

/**
 * A section gets a dictionary only if that has this many characters that the site's lacks, because
 * it costs a second partial for each page.
 */
const SECTION_GAIN = 1024;

/** How many characters of a dictionary's name identify its group of pages. */
const GROUP_LENGTH = 4;

/** The text that a group of pages has in common. */
export interface SharedDictionary extends Dictionary {
  /** A hash of the group, followed by a hash of the text. */
  name: string;
  /** The section that it is for, as `sectionOf` gives it, or `SITE`. */
  section: string;
}

/** The dictionaries that a page's two partials refer to. */
export interface PageDictionaries {
  site?: SharedDictionary;
  section?: SharedDictionary;
}

/**
 * A site's shared dictionaries. Each depends on only a few pages, so a server that has just started
 * builds the same ones as an export without rendering the whole site.
 */
export interface SharedDictionaries {
  of(page: Page): Promise<PageDictionaries>;
  /** Returns the dictionary with a name, if the site has it. */
  named(name: string): Promise<SharedDictionary | undefined>;
  /** Returns the pages that dictionaries are built from. */
  samples(): Set<Page>;
}

interface Sample {
  page: Page;
  partial: PartialSource;
}

/** Creates a site's shared dictionaries. `partialOf` returns undefined for a private page. */
export function createSharedDictionaries(
  { routes, registry }: Pick<Site, "routes" | "registry">,
  partialOf: (page: Page) => Promise<PartialSource | undefined>,
): SharedDictionaries {
  const samplesByGroup = once(() => {
    const groups = new Map<string, Page[]>();
    // Dev has no dictionaries, so that a save renders only the page that is open.
    for (const route of registry.mode === "dev" ? [] : routes.values()) {
      if (route.kind !== "page" || route.page.layouts.length === 0) continue;
      // Skip pages from `dynamic.paths`. Only an export has them, and a server must choose the same
      // samples.
      if (isDynamic(route.page, registry) || route.page.exportedAt) continue;
      if (!route.path.endsWith(".html")) continue;
      for (const group of [SITE, sectionOfPage(route.page)]) {
        const pages = remember(groups, group, () => []);
        if (pages.length < CANDIDATES) pages.push(route.page);
      }
    }
    // The site's samples must differ as much as they can, so that every page has their common text.
    // A section's are alike, so that their common text is as long as it can be.
    return new Map([...groups].flatMap(([group, pages]) => {
      const samples = varied(group === SITE ? pages : byChain(pages)[0]!);
      return samples.length > 1 ? [[group, samples]] : [];
    }));
  });
  const built = new Map<string, Promise<SharedDictionary | undefined>>();

  async function build(group: string): Promise<SharedDictionary | undefined> {
    const texts: string[] = [];
    let first: Sample | undefined;
    for (const page of samplesByGroup().get(group)!) {
      const partial = await partialOf(page);
      if (!partial || !haveOneRoot(first ??= { page, partial }, { page, partial })) continue;
      if (texts.push(partial.html) === SAMPLES) break;
    }
    if (texts.length < 2) return undefined;
    const text = commonText(texts);
    const name = hashOfGroup(group) + contentHash(text);
    const dictionary = { ...createDictionary(text), name, section: group };
    if (group === SITE) return dictionary;
    const site = await dictionaryOf(SITE);
    const gain = text.length - (site ? matchedText(text, site).join("").length : 0);
    return gain < SECTION_GAIN ? undefined : dictionary;
  }

  const dictionaryOf = (group: string): Promise<SharedDictionary | undefined> | undefined =>
    samplesByGroup().has(group) ? remember(built, group, () => build(group)) : undefined;

  return {
    of: async (page) => ({
      site: await dictionaryOf(SITE),
      section: await dictionaryOf(sectionOfPage(page)),
    }),
    async named(name) {
      for (const group of samplesByGroup().keys()) {
        const dictionary = name.startsWith(hashOfGroup(group)) && await dictionaryOf(group);
        if (dictionary && dictionary.name === name) return dictionary;
      }
      return undefined;
    },
    samples: () => new Set([...samplesByGroup().values()].flat()),
  };
}

const chainOf = ({ layouts }: Page): unknown => layouts.map(({ id }) => id).join("\n");
const folderOf = ({ url }: Page): unknown => String(url).replace(/[^/]*\/?$/, "");

/** Returns the name of the section that a page is in. */
export const sectionOfPage = ({ url }: Page): string => sectionOf(encodePath(String(url).slice(1)));
const hashOfGroup = (group: string): string => contentHash(group).slice(0, GROUP_LENGTH);

/** Groups pages by their layout chain, the largest group first. */
function byChain(pages: Page[]): Page[][] {
  return [...Map.groupBy(pages, chainOf).values()].sort((a, b) => b.length - a.length);
}

/**
 * Whether two samples have the same root layout, or most of its markup. Layouts with different names
 * can have that, because one may extend the other.
 */
function haveOneRoot(...samples: [Sample, Sample]): boolean {
  if (samples[0].page.layouts.at(-1)!.id === samples[1].page.layouts.at(-1)!.id) return true;
  const [a, b] = samples.map(({ partial }) =>
    outerLayers(partial)[0]?.text ??
      partial.html.slice(partial.layers[0]!.start, partial.layers[0]!.end)
  ) as [string, string];
  return 2 * matchedText(a, createDictionary(b)).join("").length > Math.max(a.length, b.length);
}

/** Chooses samples: first a page of each layout chain, and then a page of each folder in turn. */
function varied(pages: Page[]): Page[] {
  const chosen = new Set(byChain(pages).map(([first]) => first!));
  const folders = [...Map.groupBy(pages, folderOf).values()];
  for (let turn = 0; turn < SAMPLES + SPARES; turn++) {
    for (const folder of folders) if (folder[turn]) chosen.add(folder[turn]!);
  }
  return [...chosen].slice(0, SAMPLES + SPARES);
}
