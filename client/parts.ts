/**
 * The optional parts of the shell. Each is a separate bundle, and its export here is undefined until
 * it has been loaded.
 */

import { find } from "./base/copies.ts";
import type { Plan } from "./plan.ts";
import type { Manifest } from "./protocol.ts";
import type { Shown } from "./shown.ts";

export let modules: typeof import("./parts/modules.ts") | undefined;
export let liveTransitions: typeof import("./parts/live_transitions.ts") | undefined;
export let fresh: typeof import("./parts/fresh.ts") | undefined;
export let reset: typeof import("./parts/reset.ts") | undefined;

/** Selects the elements that a full page load would close. */
const CLOSABLE = ":popover-open,dialog[open]";

/** Selects the elements that may have a relative URL, and that load it by themselves. */
const RELATIVE = "[srcset]:not([srcset^='/']),[poster],[src]:not([src^='/'],[src*=':'])," +
  "[href]:not(a,[href^='/'],[href^='#'])";
const TAGS = "script:not([src*=_slinkit],[type*=json]),template";

/**
 * Loads the parts that a visit needs. Without `plan`, it loads those that any visit from this page
 * needs. Rejects if a part's file is gone, as after a deploy.
 */
export function loadParts(shown: Shown, plan?: Plan): Promise<unknown> {
  return Promise.all([
    plan && loadModules(plan.manifest),
    (!document.startViewTransition || modules?.siteTransitions()) &&
    import("./parts/live_transitions.ts").then((it) => liveTransitions = it),
    needsFresh(shown, plan) && import("./parts/fresh.ts").then((it) => fresh = it),
    find(document, "[data-slinkit=reset]")[0] &&
    import("./parts/reset.ts").then((it) => reset = it),
    !globalThis.slinkitTags && find(plan?.added, TAGS)[0] && import("./early/tags.ts"),
  ]);
}

/**
 * Whether parts/fresh.ts has anything to close, to save or to mend in a visit. A `<select>` has no
 * `defaultValue`, and so always counts as changed.
 */
function needsFresh({ copies }: Shown, plan?: Plan): unknown {
  return find(document, CLOSABLE)[0] ||
    find<HTMLInputElement>(copies.at(-1)!.live, "select,input,textarea")
      .some((it) => it.value !== it.defaultValue || it.checked !== it.defaultChecked) ||
    find(copies.slice(0, -1), RELATIVE)[0] || find(plan?.added, "video,audio,[autofocus]")[0] ||
    find(plan?.added, "style").some((it) => /@font-face/.test(it.textContent));
}

/** Loads parts/modules.ts, which runs page and layout scripts, if the page has any such script. */
export async function loadModules({ scripts }: Manifest): Promise<void> {
  if (scripts) await import("./parts/modules.ts").then((it) => modules = it);
}
