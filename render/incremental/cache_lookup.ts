/** Reuses ("keeps") an earlier render if its inputs are unchanged, and otherwise renders again. */

import type { Assets } from "../assets/assets.ts";
import type { Body } from "../base/data.ts";
import { contentHash } from "../base/hash.ts";
import { remember } from "../base/memo.ts";
import { SiteError } from "../base/site_error.ts";
import type { Contents } from "../page/contents.ts";
import type { Rendered, Renderer } from "../page/renderer.ts";
import type { Registry } from "../registry/registry.ts";
import type { Render } from "../registry/templating.ts";
import type { Page } from "../routes/page.ts";
import { hasSameAssets, repeatWarnings } from "./effects.ts";
import { Incomparable } from "./fingerprints.ts";
import { pack, type Store, unpack } from "./packs.ts";
import type { SharedData } from "./shared_data.ts";
import { emptyRenders, type Renders, type Trace, type Written } from "./trace.ts";
import type { ActiveRender, Tracker } from "./tracker.ts";

/** A page has two renders: its content, and then its layouts and transforms. */
type Step = "content" | "page";

/** Leaves a page's files in the output folder as they are, or returns false if it can't. */
type KeepFiles = (written: Written) => boolean;

/** Chooses, for each page, between an existing render and a new one. */
export interface CacheLookup {
  /** The existing renders, from the build cache and from workers. */
  sources: Renders[];
  /** The renders that were kept or recorded, for the next export or for the main thread. */
  next: Renders;
  content(page: Page, compile: () => Promise<Render>): Promise<Body | undefined>;
  /** Returns a finished page, or "in place" if it is unchanged and `keepFiles` kept its files. */
  page(page: Page, render: Renderer, keepFiles?: KeepFiles): Promise<Rendered | "in place">;
  /** Notes which files the export made of a finished page, if its render is being stored. */
  setWritten(page: Page, written: Written): void;
  /**
   * Maps each page that this thread rendered to its bailout reasons, which say why the render can't
   * be reused. The set is empty for a page that was only new or changed.
   */
  rendered: Map<Page, Set<string>>;
  /** Maps each page whose finished output was reused to the member of `sources` that had it. */
  origins: Map<Page, Renders>;
  /** The milliseconds spent on reusable renders, which are those that a worker could have done. */
  movableTime: number;
  /**
   * Wraps the function that builds each file that a recorded render generated, such as a resized
   * image, so that it also stores the bytes in `next`. Returns the wrapped functions.
   */
  storeGenerated(): (() => Promise<Body>)[];
}

export interface LookupOptions {
  registry: Registry;
  contents: Contents;
  /** The site's assets, without dependency tracking. */
  assets: Assets;
  tracker: Tracker;
  /**
   * Returns the tracker of the data that pages share, such as collections. The first call starts
   * it.
   */
  data(): SharedData;
  store: Store;
  /** Whether to record new renders. */
  records: boolean;
  /**
   * Whether renders may still be reused. It turns false once the whole site's tracking has failed.
   */
  canKeep(): boolean;
}

/**
 * Creates a lookup. It renders every page anew until earlier renders are added to its `sources`.
 */
export function createCacheLookup(options: LookupOptions): CacheLookup {
  const { registry, contents, assets, tracker, data, store, records } = options;
  const wholeFiles = new Map<unknown, boolean>();
  const stored = new Set<string>();
  let running = 0;

  /**
   * Returns the fingerprints of a page's own inputs and of the shared values that `keys` name (see
   * shared_data.ts), or the error that says why they can't be compared.
   */
  function inputsOf(page: Page, keys: Iterable<string> = []): string[] | Incomparable {
    try {
      return [data().ownOf(page), ...Array.from(keys, (key) => data().valueOf(key, page))];
    } catch (error) {
      if (error instanceof Incomparable) return error;
      throw error;
    }
  }

  /**
   * Returns the stored output of render `id` if its inputs are unchanged, or else undefined. It
   * also registers the files that the render generated, and repeats its warnings.
   */
  async function keep(
    id: string,
    source: Renders,
    [page, given, keepFiles]: [Page, string, KeepFiles?],
  ): Promise<unknown> {
    const trace = source.traces.get(id);
    const inputs = trace && options.canKeep() && inputsOf(page, trace.reads);
    if (!Array.isArray(inputs) || hashOf(given, inputs) !== trace!.inputs) return undefined;
    const files = (trace!.generated ?? []).map((path) =>
      [path, source.generated.get(path)] as const
    );
    const isWhole = files.every(([, it]) => it && remember(wholeFiles, it, () => !!store.get(it)));
    if (!isWhole || trace!.assets && !await hasSameAssets(trace!, { page, assets })) {
      return undefined;
    }
    const isInPlace = trace!.written && keepFiles?.(trace!.written);
    const bytes = isInPlace ? undefined : store.get(trace!.output);
    if (!isInPlace && !bytes) return undefined;
    for (const [path, file] of files) {
      if (!registry.generated.has(path)) {
        registry.generated.set(path, () => store.get(file!) ?? lost(path));
      }
      if (records && !stored.has(path)) lookup.next.generated.set(path, store.keep(file!));
      stored.add(path);
    }
    repeatWarnings(trace!, registry);
    if (records) lookup.next.traces.set(id, { ...trace!, output: store.keep(trace!.output) });
    else source.traces.delete(id);
    return bytes ? unpack(bytes) : "in place";
  }

  /**
   * Returns the stored output of a page's content or of its layouts, or else calls `run` and
   * records the result. `given` is the fingerprint of the content that the layouts receive.
   */
  async function step<T extends { body: unknown }>(
    [name, page, given, keepFiles]: [Step, Page, string, KeepFiles?],
    run: () => Promise<T>,
  ): Promise<T> {
    // This render is nested in another, which may have changed data since it started.
    if (running > 0) tracker.version++;
    const id = records || lookup.sources.length > 0 ? `${name} ${data().idOf(page)}` : "";
    for (const source of page.exportedAt ? [] : lookup.sources) {
      const kept = await keep(id, source, [page, given, keepFiles]);
      if (kept && name === "page") lookup.origins.set(page, source);
      if (kept) return kept as T;
    }

    const render = startRender(page, records);
    const { reads, bailouts } = render;
    const before = records && !page.exportedAt ? inputsOf(page) : [];
    if (page.exportedAt) bailouts.add("they come from dynamic.paths");
    if (before instanceof Incomparable) bailouts.add(before.message);
    lookup.next.traces.delete(id);
    const started = performance.now();
    let output: T;
    running++;
    try {
      output = await tracker.run({ render }, run);
    } finally {
      running--;
      tracker.version++;
      if (!lookup.rendered.has(page)) lookup.rendered.set(page, new Set());
      for (const reason of bailouts) lookup.rendered.get(page)!.add(reason);
    }
    if (bailouts.size > 0) return output;
    lookup.movableTime += performance.now() - started;
    if (!reads) return output;

    const inputs = hashOf(given, [...before as string[], ...reads.values()]);
    const after = inputsOf(page, reads.keys());
    const bytes = pack(output);
    if (!Array.isArray(after) || hashOf(given, after) !== inputs) {
      lookup.rendered.get(page)!.add("they change data, as reverse() does to a collection");
    } else if (bytes) {
      lookup.next.traces.set(id, traceOf(render, { inputs, output: store.put(bytes) }));
    }
    return output;
  }

  const lookup: CacheLookup = {
    sources: [],
    next: emptyRenders(),
    rendered: new Map(),
    origins: new Map(),
    movableTime: 0,
    async content(page, compile) {
      const { ofContent } = registry.bundles;
      const { body, additions } = await step(["content", page, ""], async () => ({
        body: await (await compile())(page.data),
        additions: ofContent.get(page.data.page),
      }));
      if (additions) ofContent.set(page.data.page, additions);
      return body;
    },
    async page(page, render, keepFiles) {
      let given = "";
      try {
        // The content comes first, as in any render. A per-request page renders its own.
        const content = page.exportedAt ? "" : await contents.of(page);
        if (records || lookup.sources.length > 0) {
          const additions = JSON.stringify(registry.bundles.ofContent.get(page.data.page));
          given =
            contentHash(content instanceof Uint8Array ? content : `${typeof content} ${content}`) +
            additions;
        }
      } catch {
        // The renderer meets the same error, and adds the chain of files that led to it.
        return await render(page);
      }
      return await step(["page", page, given, keepFiles], () => render(page));
    },
    setWritten(page, written) {
      const trace = lookup.next.traces.get(`page ${data().idOf(page)}`);
      if (trace) trace.written = written;
    },
    storeGenerated() {
      const paths = [...lookup.next.traces.values()].flatMap(({ generated = [] }) => generated);
      return paths.flatMap((path) => {
        const make = !stored.has(path) && stored.add(path) && registry.generated.get(path);
        if (!make) return [];
        const storing = async (): Promise<Body> => {
          const body = await make();
          lookup.next.generated.set(path, store.put(body));
          return body;
        };
        return registry.generated.set(path, storing), storing;
      });
    },
  };
  return lookup;
}

function hashOf(given: string, inputs: string[]): string {
  return contentHash(`${given}\0${inputs.join("\0")}`);
}

function startRender(page: Page, records: boolean): ActiveRender {
  const reads = records ? new Map() : undefined;
  return {
    page,
    reads,
    bailouts: new Set(),
    assets: new Map(),
    generated: new Set(),
    warnings: [],
  };
}

function traceOf(render: ActiveRender, trace: Trace): Trace {
  const { reads, assets, generated, warnings } = render;
  if (reads?.size) trace.reads = [...reads.keys()];
  if (assets.size > 0) trace.assets = Object.fromEntries(assets);
  if (generated.size > 0) trace.generated = [...generated];
  if (warnings.length > 0) trace.warnings = warnings;
  return trace;
}

function lost(path: string): never {
  throw new SiteError(`The kept copy of ${path} was removed from .slinkit/ during the export.`, {
    hint: "Export again.",
  });
}
