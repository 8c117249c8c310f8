import { find } from "./base/copies.ts";
import type { Plan } from "./plan.ts";
import type { Manifest } from "./protocol.ts";

/** What few visits need, as far as it has been loaded. Each is a file of its own. */
export interface Parts {
  modules?: typeof import("./parts/modules.ts");
  transitions?: typeof import("./parts/live_transitions.ts");
  scriptTags?: typeof import("./parts/script_tags.ts");
}

/** Loads the parts that a visit needs. It rejects where one is gone, as after a deploy. */
export async function loadParts(parts: Parts, plan: Plan): Promise<void> {
  const has = (selector: string): boolean =>
    [plan.head, ...plan.copies].some((tree) => find(tree, selector)[0]);
  await loadModules(parts, plan.manifest);
  if (!document.startViewTransition || parts.modules?.siteTransitions()) {
    parts.transitions = await import("./parts/live_transitions.ts");
  }
  if (has("script:not([src*=_slinkit])")) parts.scriptTags = await import("./parts/script_tags.ts");
}

/** Loads the part that runs a page's modules, if it has any. */
export async function loadModules(parts: Parts, { scripts }: Manifest): Promise<void> {
  if (scripts[0]) parts.modules = await import("./parts/modules.ts");
}
