import { type Liquid, toValue, version } from "liquidjs";
import { once } from "../../base/memo.ts";
import type { Behavior } from "../../registry/behavior.ts";

/** Filters that every release of Liquid 10 has, that read no option or variable, and that changed. */
const CHANGED_FILTERS = [
  "abs at_least at_most ceil divided_by floor minus modulo plus round times",
  "first join last size slice sort sort_natural uniq",
  "replace replace_first split strip_html truncate truncatewords",
].flatMap((names) => names.split(" "));

/** Hands the filters that changed to the release of Liquid that a site has, if that is another. */
export function useInstalledFilters(library: Liquid, { installedLiquid }: Behavior): void {
  if (!installedLiquid || installedLiquid.version === version) return;
  const theirs = once(() => new (installedLiquid.load().Liquid)());
  for (const name of CHANGED_FILTERS) {
    library.registerFilter(name, (...given) => {
      // One release doesn't know another's `nil` and `empty`.
      const [text, ...args] = given.map(toValue);
      const list = args.map((_, index) => `args[${index}]`).join(", ");
      return theirs().evalValueSync(`text | ${name}${list && `: ${list}`}`, { text, args });
    });
  }
}
