import type { Data } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import { collectionsOf } from "../data/tags.ts";
import { paginatedCollection } from "../routes/index_order.ts";

/**
 * The order in which Eleventy 2 makes pages and collections. It has four rounds, and ends each by
 * making `all` anew, so `all` is among the first keys of `collections` and not the last.
 */
export function roundOrder<Draft extends { data: Data }>(
  drafts: Draft[],
  declared: ReadonlySet<string>,
): (Draft | string)[] {
  const roundOf = (draft: Draft): number => {
    const source = paginatedCollection(draft.data);
    if (draft.data.pagination?.data === "collections") return 2;
    return source === "all" ? 3 : source && declared.has(source) ? 1 : 0;
  };
  return [0, 1, 2, 3].flatMap((round) => {
    const members = drafts.filter((draft) => roundOf(draft) === round);
    return round > 1 && members.length === 0
      ? []
      : orderRound(members, { round, names: round === 1 ? [...declared] : [] });
  });
}

function orderRound<Draft extends { data: Data }>(
  drafts: Draft[],
  { round, names }: { round: number; names: string[] },
): (Draft | string)[] {
  type Step = Draft | string;
  const needs = new Map<Step, Step[]>(["all", ...names].map((name) => [name, []]));
  const needed = new Set<Step>();
  const needsOf = (step: Step): Step[] => remember(needs, step, () => []);
  function add(step: Step, need: Step): void {
    needsOf(step).push(need);
    needsOf(need);
    needed.add(need);
  }
  for (const draft of drafts) {
    needsOf(draft);
    const source = paginatedCollection(draft.data);
    if (source && round < 2) add(draft, source);
    for (const name of collectionsOf(draft.data)) if (round < 2 || name === "all") add(name, draft);
    for (const name of [draft.data.eleventyImport?.collections ?? []].flat()) add(draft, name);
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
