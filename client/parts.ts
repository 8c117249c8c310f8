import { find } from "./base/copies.ts";
import type { Plan } from "./plan.ts";
import type { Manifest } from "./protocol.ts";
import type { Shown } from "./shown.ts";

/** The optional parts of the shell that have been loaded so far. Each is a separate bundle. */
export interface Parts {
  modules?: typeof import("./parts/modules.ts");
  liveTransitions?: typeof import("./parts/live_transitions.ts");
  reset?: typeof import("./parts/reset.ts");
  fresh?: typeof import("./parts/fresh.ts");
}

/** Selects the elements that parts/reset.ts may have to close. */
const CLOSABLE = "dialog,[popover],[data-slinkit=reset]";

/** Selects the elements that may have a relative URL, and that load it by themselves. */
const RELATIVE = "[srcset]:not([srcset^='/']),[poster],[src]:not([src^='/'],[src*=':'])," +
  "[href]:not(a,[href^='/'],[href^='#'])";
const TAGS = "script:not([src*=_slinkit],[type*=json]),template";

/**
 * Loads the parts that a visit needs. Without `plan`, it loads those that any visit from this page
 * needs. Rejects if a part's file is gone, as after a deploy.
 */
export function loadParts(parts: Parts, shown: Shown, plan?: Plan): Promise<unknown> {
  return Promise.all([
    plan && loadModules(parts, plan.manifest),
    (!document.startViewTransition || parts.modules?.siteTransitions()) &&
    import("./parts/live_transitions.ts").then((it) => parts.liveTransitions = it),
    find(document, CLOSABLE)[0] && import("./parts/reset.ts").then((it) => parts.reset = it),
    needsFresh(shown, plan) && import("./parts/fresh.ts").then((it) => parts.fresh = it),
    !globalThis.slinkitTags && find(plan?.added, TAGS)[0] && import("./early/tags.ts"),
  ]);
}

/** Whether a visit has fields to save, or URLs, fonts, media or focus for parts/fresh.ts to mend. */
function needsFresh({ root, copies }: Shown, plan?: Plan): unknown {
  return find(copies.at(-1)!.live, "select,input,textarea")[0] ||
    find(copies.slice(0, -1), RELATIVE)[0] || /@font-face/.test(root.textContent) ||
    find(plan?.added, "[autofocus],video,audio")[0];
}

/** Loads parts/modules.ts, which runs page and layout scripts, if the page has any such script. */
export async function loadModules(parts: Parts, { scripts }: Manifest): Promise<void> {
  if (scripts) parts.modules = await import("./parts/modules.ts");
}
