import { type Data, parseKeyPath } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import type { PageSource } from "../data/page_source.ts";
import { collectionsOf, tagsOf } from "../data/tags.ts";
import { type Needs, type Step, withFullLists } from "./full_lists.ts";

/**
 * A node of the dependency graph that is reached once the pages which read no collection exist, and
 * so do their tags' collections.
 */
const TAGS = Symbol("tags");
/** A node of the dependency graph, reached when the `addCollection` functions can run. */
const CONFIG = Symbol("config");
/**
 * A node of the dependency graph, reached when every collection but `all` exists. A page can then
 * paginate over their names.
 */
const NAMES = Symbol("names");

type Goal = Step | symbol;

/**
 * Returns the order in which to create pages and collections. A collection comes after its pages,
 * and a paginated template after the collection that it reads. The order must match Eleventy's,
 * because it shows in `getAll()`, in the keys of `collections`, and in which paginated pages a
 * collection holds.
 */
export function indexOrder(
  sources: PageSource[],
  declared: ReadonlySet<string>,
  onEarlyRead?: Needs["onEarlyRead"],
): Step[] {
  const needs = new Map<Goal, Goal[]>([["all", [NAMES]], [NAMES, [CONFIG]], [CONFIG, [TAGS]]]);
  const needed = new Set<Goal>([NAMES, CONFIG, TAGS]);
  function add(goal: Goal, need: Goal): void {
    remember(needs, goal, () => []).push(need);
    needed.add(need);
  }
  const isDeclared = (name: Goal): boolean => name !== "all" && declared.has(name as string);

  const read = new Map(
    sources.map((source) => [source, collectionsRead(source, declared)]),
  );
  for (const [source, reads] of read) {
    const joins = collectionsOf(source.data);
    const readsAll = reads.includes("all");
    const readsDeclared = reads.some(isDeclared);
    if (reads.length === 0) add(TAGS, source);
    for (const name of joins) {
      const isTag = name !== "all" && !isDeclared(name);
      if (isTag && !readsAll) add(readsDeclared ? NAMES : TAGS, name);
      if (name !== "all" || !readsAll) add(name, source);
    }
    if (joins.some(isDeclared)) add(CONFIG, source);
    for (const name of reads) add(source, name);
    if (reads.includes(NAMES)) add("all", source);
    if (readsDeclared) {
      add(source, CONFIG);
      add(NAMES, source);
    }
  }
  for (const name of declared) if (name !== "all") add(NAMES, name);

  const steps: Step[] = [];
  const seen = new Set<Goal>();
  function reach(goal: Goal): void {
    if (seen.has(goal)) return;
    seen.add(goal);
    needs.get(goal)?.forEach(reach);
    if (goal === NAMES) steps.push("all");
    else if (typeof goal !== "symbol") steps.push(goal);
  }
  for (const goal of needs.keys()) if (!needed.has(goal)) reach(goal);
  // Any goal that is still unvisited is part of a dependency cycle.
  for (const goal of needs.keys()) reach(goal);
  if (steps.at(-1) !== "all") steps.push("all");
  return withFullLists(steps, { declared, readsOf: (source) => read.get(source)!, onEarlyRead });
}

/** Returns the name of the collection that a template paginates over, if any. */
export function paginatedCollection({ pagination }: Data): string | undefined {
  const match = /^collections(?:\.(.+)|\[["'](.+)["']\])$/.exec(pagination?.data);
  return match?.[1] ?? match?.[2];
}

/** Returns the collections that must exist before a template's pages are created. */
function collectionsRead({ data }: PageSource, declared: ReadonlySet<string>): (string | symbol)[] {
  const imported = data.eleventyImport?.collections;
  const names = Array.isArray(imported) ? imported.filter(Boolean).map(String) : [];
  const dataPath = data.pagination?.data;
  if (dataPath === "collections") return [NAMES, ...names];
  const name = paginatedCollection(data);
  if (name === undefined) return names;
  // For `collections.categories.Food`, Eleventy waits for a tag named `categories.Food`, which
  // fails if the page has tags itself. In that case, wait for the `categories` collection.
  const [outer = ""] = parseKeyPath(dataPath.startsWith("collections.") ? name : "");
  const isPart = declared.has(outer) && tagsOf(data).length > 0;
  return [isPart ? outer : name, ...names];
}
