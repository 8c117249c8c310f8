import { preloadAssets, stageSheets } from "./assets.ts";
import { makePlan, type Plan, type PlanOptions } from "./plan.ts";
import { nextEvent, within } from "./wait.ts";

/** How long sheets and modules may hold up a visit, in milliseconds. */
const ASSET_TIMEOUT = 3000;

/** Does all of a visit that takes the network. The reader sees none of it. */
export async function prepare(
  url: URL,
  options: PlanOptions,
  signal: AbortSignal,
): Promise<Plan | undefined> {
  let plan = await makePlan(url, options);
  if (!plan && !navigator.onLine) {
    await nextEvent(globalThis, "online");
    if (!signal.aborted) plan = await makePlan(url, options);
  }
  const { head, layers } = options.shown;
  // Page code may have taken the container away.
  if (!plan || signal.aborted || !layers[plan.depth]!.element.isConnected) return undefined;
  await within(ASSET_TIMEOUT, Promise.all([preloadAssets(plan), stageSheets(head, plan, signal)]));
  return plan;
}
