import { AsyncLocalStorage } from "node:async_hooks";
import type { Body, Data } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import { SiteError, toSiteError } from "../base/site_error.ts";
import { withoutRequest } from "../engines/untrusted/untrusted.ts";
import type { Render } from "../registry/templating.ts";
import type { PeekContent } from "../routes/item.ts";
import type { Page } from "../routes/page.ts";

/**
 * Pages' own output, without layouts. A template reads another page's through a synchronous
 * property, yet pages render on request. So a render that asks for content which isn't ready gets
 * an empty string, or is stopped; all that it asked for is then rendered, and it runs again.
 */
export interface Contents {
  /** A page's content, rendered on first use. With `data`, it is rendered anew and not kept. */
  of(page: Page, data?: Data): Promise<Body | undefined>;
  peek: PeekContent;
  /** Whether a page's content is ready. */
  has(page: Page): boolean;
  /** Drops a page's content, which is then rendered again when it is needed. */
  forget(page: Page): void;
  /** Runs a render until it has had all the content that it asks for. */
  settle<T>(render: () => T | Promise<T>): Promise<T>;
  /** Runs a render whose output is not wanted. To it, content that isn't ready is empty. */
  withoutOthers<T>(render: () => T): T;
  /** Hands over the site's pages, once they are indexed. */
  open(pages: Page[]): void;
  /** Where to note the changes of the render in progress, if there is one. */
  changes(): Changes | undefined;
  /** Whose content is being rendered. It is false in a later step, such as a layout. */
  owner(): Page | false | undefined;
}

/** By what a render has changed, the way to undo that before the render runs again. */
export type Changes = Map<object, () => void>;

/** One run of a render. */
interface Pass {
  /** The pages whose content it asked for in vain. */
  missing: Set<Page>;
  changes: Changes;
  /** The page whose content this is, if it is any. */
  owner: Page | false;
}

/** After this many passes, a render is taken to stop at each item of a long list. */
const PATIENCE = 32;

/** How to meet a render that asks for content which isn't ready. */
export interface ContentsOptions {
  /** Whether it throws, as in Eleventy, whose sites cache what they read and would keep a stand-in. */
  throws?: boolean;
  /** Whether every page is then rendered, in order, for site code whose state depends on that. */
  eager?: boolean;
}

/** An empty store of contents. */
export function createContents(
  compile: (page: Page) => Promise<Render>,
  { throws, eager }: ContentsOptions = {},
): Contents {
  const passes = new AsyncLocalStorage<Pass>();
  const trials = new AsyncLocalStorage<boolean>();
  const started = new Map<Page, Promise<Body | undefined>>();
  const finished = new Map<Page, Body | undefined>();
  const waitingFor = new Map<Page, Set<Page>>();
  const guesses = new Map<Page, Promise<void>>();
  let untried: Page[] = [];

  /** Runs a render once. It gives the output, or else the pages whose content it lacked. */
  async function attempt<T>(
    render: () => T | Promise<T>,
    owner?: Page,
  ): Promise<{ output: T } | Set<Page>> {
    const pass: Pass = { missing: new Set(), changes: new Map(), owner: owner ?? false };
    try {
      const output = await passes.run(pass, render);
      if (pass.missing.size === 0) return { output };
    } catch (error) {
      // An empty stand-in may be what made it fail.
      if (pass.missing.size === 0) throw error;
    }
    for (const undo of pass.changes.values()) undo();
    return pass.missing;
  }

  async function settle<T>(render: () => T | Promise<T>, owner?: Page): Promise<T> {
    for (let count = 1;; count++) {
      const result = await attempt(render, owner);
      if (!(result instanceof Set)) return result.output;
      if (owner) {
        waitingFor.set(owner, result);
        const cycle = pathBack(waitingFor, [owner]);
        if (cycle) throw cycleError(cycle);
      }
      if (eager) await renderAhead(Infinity);
      for (const page of result) await of(page);
      if (count > PATIENCE) await renderAhead(count);
    }
  }

  /**
   * A render that stops at each item shows one missing page a pass, which would be quadratic.
   * So other pages are rendered on a guess. One that fails or needs another is left for later.
   */
  async function renderAhead(count: number): Promise<void> {
    for (const page of untried.splice(-count)) {
      if (started.has(page)) continue;
      const render = async (): Promise<Body | undefined> => (await compile(page))(page.data);
      const guess = attempt(() => withoutRequest(render), page)
        .then(
          (result) => void (result instanceof Set || finished.set(page, compact(result.output))),
          () => {},
        );
      guesses.set(page, guess);
      await guess;
      guesses.delete(page);
    }
  }

  async function render(page: Page, data?: Data): Promise<Body | undefined> {
    try {
      const template = await compile(page);
      if (data) return await settle(() => template(data));
      if (guesses.has(page)) await guesses.get(page);
      if (finished.has(page)) return finished.get(page);
      const content = await settle(() => template(page.data), page);
      finished.set(page, compact(content));
      return content;
    } catch (error) {
      throw toSiteError(error, page.template.file);
    } finally {
      if (!data) waitingFor.delete(page);
    }
  }

  function of(page: Page, data?: Data): Promise<Body | undefined> {
    if (data) return render(page, data);
    return remember(started, page, () =>
      withoutRequest(() => render(page)).catch((error) => {
        // The cause may pass, as a failed fetch does, so the next request tries again.
        started.delete(page);
        throw error;
      }));
  }

  function peek(page: Page): Body | undefined {
    if (finished.has(page)) return finished.get(page);
    if (trials.getStore()) return "";
    const missing = passes.getStore()?.missing;
    missing?.add(page);
    if (!missing || throws) {
      throw new SiteError(`The content of ${page.template.inputPath} is not rendered yet.`, {
        hint: "Read `templateContent` in a template or filter, not in a collection or in data.",
      });
    }
    return "";
  }

  return {
    of,
    peek,
    has: (page) => finished.has(page),
    forget: (page) => void (started.delete(page), finished.delete(page)),
    settle,
    withoutOthers: (render) => trials.run(true, render),
    open: (pages) => void (untried = pages.filter(({ data }) => !data.dynamic)),
    changes: () => passes.getStore()?.changes,
    owner: () => passes.getStore()?.owner,
  };
}

/** Text that was joined from many pieces keeps them, at several times its size, until searched. */
function compact(content: Body | undefined): Body | undefined {
  if (typeof content === "string") /^/.test(content);
  return content;
}

/** Extends a path of waiting pages until it is back at its first, if it can be. */
function pathBack(
  waitingFor: Map<Page, Set<Page>>,
  path: Page[],
  seen = new Set<Page>(),
): Page[] | undefined {
  for (const next of waitingFor.get(path.at(-1)!) ?? []) {
    if (next === path[0]) return [...path, next];
    if (seen.has(next) || !waitingFor.has(next)) continue;
    const cycle = pathBack(waitingFor, [...path, next], seen.add(next));
    if (cycle) return cycle;
  }
  return undefined;
}

function cycleError(cycle: Page[]): SiteError {
  const names = cycle.map((page) => page.template.inputPath).join(" → ");
  return new SiteError(`These pages need each other's content: ${names}.`, {
    file: cycle[0]!.template.file,
    hint: "Skip the page itself in the loop, or set `eleventyExcludeFromCollections: true` on it.",
  });
}
