/**
 * Renders later pages while a page's transforms wait, as Eleventy does. A transform that resizes
 * images or fetches something would otherwise hold up the whole export, one page after another.
 */

import process from "node:process";
import type { Site } from "../../render/load_site.ts";
import type { Route } from "../../render/routes/routes.ts";

/** The most routes that may be started and not yet asked for, which limits memory use. */
const MAX_AHEAD = 256;

/**
 * Wraps `render`, for a caller that asks for each route that isn't broken, in the order of the route
 * table. A route starts only when the one before has ended or is waiting in a transform, so content
 * and layouts still render one page at a time.
 */
export function withOverlap<T>(
  render: (route: Route) => Promise<T>,
  { routes, registry }: Pick<Site, "routes" | "registry">,
): (route: Route) => Promise<T> {
  const upcoming = routes.values().filter(({ kind }) => kind !== "broken");
  const started = new Map<Route, { result: Promise<T>; hasEnded: boolean }>();

  /** Starts a route, and resolves when the next one may start. */
  function start(route: Route): Promise<void> {
    return new Promise((resolve) => {
      // The tick comes once no promise can go on, and before any file or timer answers. So, as in
      // Eleventy, the transforms of later pages start before the first ones resume.
      registry.onTransforms = (path) => void (path === route.path && process.nextTick(resolve));
      const entry = { result: render(route), hasEnded: false };
      started.set(route, entry);
      const end = (): void => (entry.hasEnded = true, resolve());
      entry.result.then(end, end);
    });
  }

  return async (route) => {
    while (!started.get(route)?.hasEnded && started.size < MAX_AHEAD) {
      const next = upcoming.next().value;
      if (!next) break;
      await start(next);
    }
    const { result } = started.get(route)!;
    started.delete(route);
    return await result;
  };
}
