import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { matchedRoutes } from "hono/route";
import type { Registry } from "../../render/config/registry.ts";
import { encodePath, servedAt } from "../url_path.ts";
import type { Answer } from "./answer.ts";
import { plainPage } from "./plain_page.ts";
import type { Target } from "./target.ts";

/** The largest request body that the site's own routes are given. */
export const MAX_REQUEST_BYTES = 10 * 1024 * 1024;

/** Takes a request through the site's routes and middleware, and then to ours. */
export type Amended = (c: Context, target: Target | undefined) => Response | Promise<Response>;

/**
 * Runs the site's `amendServer` functions. Their middleware sees every request for a route under
 * that route's one URL, so a guard on a page also covers its partial and its other spellings.
 */
export function createAmended(
  registry: Registry,
  { answer, fail }: {
    answer: Answer;
    fail: (error: Error, c: Context) => Response | Promise<Response>;
  },
): Amended {
  const targets = new WeakMap<object, Target | undefined>();
  const root = new Hono();
  root.onError(fail);
  root.use(bodyLimit({
    maxSize: MAX_REQUEST_BYTES,
    onError: () => plainPage(413, {}, "The limit on a request's size is 10 MB."),
  }));
  const app = registry.pathPrefix === "/" ? root : root.basePath(registry.pathPrefix.slice(0, -1));
  for (const amend of registry.serverAmendments) amend(app);
  // Two of the handlers that match are ours: the limit above, and this one.
  root.all(
    "*",
    (c) =>
      answer({
        request: c.req.raw,
        target: targets.get(c.env as object),
        guarded: matchedRoutes(c).length > 2,
      }),
  );

  return (c, target) => {
    const request = c.req.raw;
    // A partial never reaches a custom route: a prefetch must not set one off.
    if (!target || target.have && !target.route) return answer({ request, target });
    const env = { ...c.env };
    targets.set(env, target);
    const path = target.route && !target.lacksSlash ? servedAt(target.route.path) : target.path;
    const url = new URL(request.url);
    url.pathname = encodePath(registry.pathPrefix + path);
    url.search = target.search;
    return root.fetch(url.href === request.url ? request : new Request(url, request), env);
  };
}
