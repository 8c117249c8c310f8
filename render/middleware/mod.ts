/** A site's guards, middleware and custom routes, and which of its pages are public. */

import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import type { Serving, SiteApp } from "../registry/serving.ts";
import { remember } from "../base/memo.ts";
import { guardsOf } from "./guards.ts";

export { guardsOf, mayHaveGuards } from "./guards.ts";
export { warnOfUnmatchedGuards } from "./unmatched_guards.ts";

type Site = Serving & Output & Run;

/** The most answers that `isPublic` remembers. A pattern such as `/post/:id/` has endless URLs. */
const MAX_PUBLIC_URLS = 50_000;

/** Whether any of the site's own code sees a request before Slinkit does. */
export function hasMiddleware({ middleware, serverAmendments }: Serving): boolean {
  return middleware.length + serverAmendments.length > 0;
}

/** Returns the site's Hono app. It is built once, however often the site is indexed. */
export function siteApp(registry: Site): Promise<SiteApp> {
  return registry.siteApp ??= import("./site_app.ts").then((it) => it.createSiteApp(registry));
}

/**
 * Whether an anonymous visitor can see a URL path, given without the path prefix. The patterns of
 * `addGuard` decide that. Middleware from `amendServer` may be a guard too, so it is tested with an
 * anonymous request.
 */
export async function isPublic(registry: Site, url: string): Promise<boolean> {
  if (guardsOf(registry, url).length > 0) return false;
  if (registry.serverAmendments.length === 0) return true;
  const { letsAnyoneThrough } = await import("./anonymous_requests.ts");
  const app = await siteApp(registry);
  const { publicUrls } = registry;
  if (publicUrls.size > MAX_PUBLIC_URLS) publicUrls.delete(publicUrls.keys().next().value!);
  return await remember(publicUrls, url, () => letsAnyoneThrough(app, { registry, url }));
}
