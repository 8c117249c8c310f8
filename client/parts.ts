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
export async function loadParts(parts: Parts, shown: Shown, plan?: Plan): Promise<void> {
  if (plan) await loadModules(parts, plan.manifest);
  if (!document.startViewTransition || parts.modules?.siteTransitions()) {
    parts.liveTransitions = await import("./parts/live_transitions.ts");
  }
  if (find(document, CLOSABLE)[0]) parts.reset = await import("./parts/reset.ts");
  if (needsFresh(shown, plan)) parts.fresh = await import("./parts/fresh.ts");
  if (!globalThis.slinkitTags && find(plan?.added, TAGS)[0]) await import("./early/tags.ts");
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
