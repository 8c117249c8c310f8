import type { Data } from "../../base/data.ts";
import { remember } from "../../base/memo.ts";
import type { IndexOrder } from "../../registry/behavior.ts";
import { paginatedCollection } from "../../routes/index_order.ts";

/**
 * Returns the order in which Eleventy 2 and 3.0 create pages and collections. They work in four
 * rounds and rebuild `all` in each, so `all` is among the first keys of `collections`, not the
 * last. `collectionsOf` names the collections that a page joins.
 */
export function roundOrder(collectionsOf: (data: Data) => string[]): IndexOrder {
  return (pageSources, declared) => {
    const roundOf = ({ data }: { data: Data }): number => {
      const source = paginatedCollection(data);
      if (data.pagination?.data === "collections") return 2;
      return source === "all" ? 3 : source && declared.has(source) ? 1 : 0;
    };
    return [0, 1, 2, 3].flatMap((round) => {
      const members = pageSources.filter((pageSource) => roundOf(pageSource) === round);
      return round > 1 && members.length === 0
        ? []
        : orderRound(members, { round, names: round === 1 ? [...declared] : [], collectionsOf });
    });
  };
}

interface Round {
  round: number;
  /** The collections from `addCollection` that this round builds. */
  names: string[];
  collectionsOf(data: Data): string[];
}

function orderRound<Source extends { data: Data }>(
  pageSources: Source[],
  { round, names, collectionsOf }: Round,
): (Source | string)[] {
  type Step = Source | string;
  const needs = new Map<Step, Step[]>(["all", ...names].map((name) => [name, []]));
  const needed = new Set<Step>();
  const needsOf = (step: Step): Step[] => remember(needs, step, () => []);
  function add(step: Step, need: Step): void {
    needsOf(step).push(need);
    needsOf(need);
    needed.add(need);
  }
  for (const pageSource of pageSources) {
    needsOf(pageSource);
    const source = paginatedCollection(pageSource.data);
    if (source && round < 2) add(pageSource, source);
    for (const name of collectionsOf(pageSource.data)) {
      if (round < 2 || name === "all") add(name, pageSource);
    }
    for (const name of [pageSource.data.eleventyImport?.collections ?? []].flat()) {
      add(pageSource, name);
    }
  }

  const [seen, order] = [new Set<Step>(), [] as Step[]];
  function reach(step: Step): void {
    if (seen.has(step)) return;
    seen.add(step);
    needsOf(step).forEach(reach);
    order.push(step);
  }
  const steps = [...needs.keys()];
  [...steps.filter((step) => !needed.has(step)), ...steps].forEach(reach);
  return order;
}
