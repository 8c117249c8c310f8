/** Incremental and multithreaded exports, which reuse pages from the last export or from workers. */

export { IN_MEMORY } from "./packs.ts";
export { openCache } from "./reuse.ts";
export { type Session, startSession } from "./session.ts";
export type { Inputs } from "./site_inputs.ts";
export { createSiteState, type SiteState } from "./site_state.ts";
export { emptyRenders, type Renders, type Written } from "./trace.ts";
export { createOwnerOf } from "../tracing/code_owners.ts";
export { stampOf } from "../tracing/disk_states.ts";
export { CAN_TRACE_IMPORTS } from "../tracing/modules.ts";
export { callerOf } from "../tracing/patches.ts";
export { watchRuntime } from "../tracing/watch.ts";
export { type Trace, traceSite } from "../tracing/trace_site.ts";
