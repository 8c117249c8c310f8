import { remember } from "../base/memo.ts";
import type { PageSource } from "../data/page_source.ts";
import { tagsOf } from "../data/tags.ts";

/** One step of indexing: a template whose pages to create, or the name of a collection to build. */
export type Step = PageSource | string;

/** The dependencies between a site's templates and collections. */
export interface Needs {
  /** The names of the collections from `addCollection`. */
  declared: ReadonlySet<string>;
  /**
   * Returns the collections that a template reads. A symbol means that it lists all their names.
   */
  readsOf(source: PageSource): (string | symbol)[];
  /** Called with each template that would have read an incomplete collection. */
  onEarlyRead?(source: PageSource): void;
}

/**
 * Repairs an indexing order in which a collection is read before its pages exist. That happens when
 * a paginated page shares a tag with ordinary pages: the tag waits for that page, which waits for a
 * collection, which waits for every tag. An order without such a cycle is unchanged.
 */
export function withFullLists(order: Step[], { declared, readsOf, onEarlyRead }: Needs): Step[] {
  const sources = order.filter((step) => typeof step !== "string");
  if (sources.every((source) => readsOf(source).length === 0)) return order;
  const isTag = (name: string | symbol): name is string =>
    typeof name === "string" && name !== "all" && !declared.has(name);
  // `early` holds the templates whose pages must exist before any `addCollection` function runs:
  // those that read no collection, and tagged ones that read only tags.
  const early = new Set(sources.filter((source) => {
    const reads = readsOf(source);
    return reads.length === 0 || reads.every(isTag) && tagsOf(source.data).length > 0;
  }));
  const members = new Map<string, PageSource[]>();
  for (const source of early) {
    for (const tag of tagsOf(source.data)) remember(members, tag, () => []).push(source);
  }

  const steps: Step[] = [];
  const [begun, made] = [new Set<PageSource>(), new Set<PageSource>()];
  const built = new Set<string>();
  /**
   * These hold the collections that gained a page since they were last built. For `short` the page
   * came from an `early` template, so it is rebuilt before it is read. `outdated` is rebuilt last.
   */
  const [short, outdated] = [new Set<string>(), new Set<string>()];
  /** The collections from `addCollection` that would have been built before all their pages. */
  const delayed = new Set<string | symbol>();

  function make(source: PageSource): void {
    if (begun.has(source)) return;
    begun.add(source);
    const { length } = steps;
    readsOf(source).forEach(supply);
    if (steps.length > length || readsOf(source).some((name) => delayed.has(name))) {
      onEarlyRead?.(source);
    }
    steps.push(source);
    made.add(source);
    const tags = tagsOf(source.data).filter(isTag);
    for (const tag of tags) outdated.add(tag);
    if (early.delete(source)) [...tags, "all"].forEach((name) => short.add(name));
  }

  function build(name: string): void {
    // An `addCollection` function runs only once, so create its pages first.
    if (name !== "all" && declared.has(name)) {
      if (built.has(name)) return;
      if (early.size > 0) delayed.add(name);
      early.forEach(make);
    }
    steps.push(name);
    built.add(name);
    short.delete(name);
    outdated.delete(name);
  }

  function supply(name: string | symbol): void {
    if (typeof name === "symbol") return [...members.keys(), ...declared, "all"].forEach(supply);
    if (built.has(name) && !short.has(name) && !isTag(name)) return;
    const pages = isTag(name) ? members.get(name) ?? [] : [...early];
    pages.forEach(make);
    // If two templates paginate over each other's tags, some of this collection's pages don't exist
    // yet, so it can't be built here.
    if (!pages.every((page) => made.has(page))) return;
    if (!built.has(name) || short.has(name)) build(name);
  }

  for (const step of order.slice(0, -1)) typeof step === "string" ? build(step) : make(step);
  return [...steps, ...outdated, ...order.slice(-1)];
}
