/** The shell's entry point, which sites import as `slinkit/client`. */

import { startShell } from "./shell.ts";

export type { VisitDetail } from "./events.ts";
export type { Script, ScriptContext } from "./modules.ts";
export type { NavigateOptions } from "./shell.ts";
export type { Transition, TransitionContext } from "./transition.ts";

export const { navigate, prefetch } = startShell();
