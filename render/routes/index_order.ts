import { parseKeyPath } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import type { Draft } from "../data/draft.ts";
import { collectionsOf, tagsOf } from "../data/tags.ts";

/** One step of indexing: make a template's pages, or the collection of this name. */
export type Step = Draft | string;

/** Done once the pages that use no collection are made, and their tags' collections. */
const TAGS = Symbol("tags");
/** Done once the config's collections can be built. */
const CONFIG = Symbol("config");
/** Done once every collection but `all` exists, so that a page can paginate over their names. */
const NAMES = Symbol("names");

type Goal = Step | symbol;

/**
 * The order in which to make pages and collections. A collection comes after its pages, and a
 * paginated template after the collection that it reads. Sites can see the order, in `getAll()`, in
 * the keys of `collections` and in which paginated pages a collection holds, so it is Eleventy's.
 */
export function indexOrder(drafts: Draft[], declared: ReadonlySet<string>): Step[] {
  const needs = new Map<Goal, Goal[]>([["all", [NAMES]], [NAMES, [CONFIG]], [CONFIG, [TAGS]]]);
  const needed = new Set<Goal>([NAMES, CONFIG, TAGS]);
  function add(goal: Goal, need: Goal): void {
    remember(needs, goal, () => []).push(need);
    needed.add(need);
  }
  const isDeclared = (name: Goal): boolean => name !== "all" && declared.has(name as string);

  for (const draft of drafts) {
    const reads = collectionsRead(draft, declared);
    const joins = collectionsOf(draft.data);
    const readsAll = reads.includes("all");
    const readsDeclared = reads.some(isDeclared);
    if (reads.length === 0) add(TAGS, draft);
    for (const name of joins) {
      const isTag = name !== "all" && !isDeclared(name);
      if (isTag && !readsAll) add(readsDeclared ? NAMES : TAGS, name);
      if (name !== "all" || !readsAll) add(name, draft);
    }
    if (joins.some(isDeclared)) add(CONFIG, draft);
    for (const name of reads) add(draft, name);
    if (reads.includes(NAMES)) add("all", draft);
    if (readsDeclared) {
      add(draft, CONFIG);
      add(NAMES, draft);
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
  // What is left needs itself, through other pages. Each of those takes what there is by then.
  for (const goal of needs.keys()) reach(goal);
  return steps.at(-1) === "all" ? steps : [...steps, "all"];
}

/** The collections that must exist before a template's pages are made. */
function collectionsRead({ data }: Draft, declared: ReadonlySet<string>): Goal[] {
  const imported = data.eleventyImport?.collections;
  const names: Goal[] = Array.isArray(imported) ? imported.filter(Boolean).map(String) : [];
  const source = data.pagination?.data;
  if (typeof source !== "string") return names;
  if (source === "collections") return [NAMES, ...names];
  const match = /^collections(?:\.(.+)|\[["'](.+)["']\])$/.exec(source);
  if (!match) return names;
  // Eleventy takes `categories.Food` for a tag's name, which fails on a page that has tags itself.
  const [outer = ""] = parseKeyPath(match[1] ?? "");
  const isPart = declared.has(outer) && tagsOf(data).length > 0;
  return [isPart ? outer : match[1] ?? match[2]!, ...names];
}
