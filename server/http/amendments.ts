import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { matchedRoutes } from "hono/route";
import type { Data } from "../../render/base/data.ts";
import type { Site } from "../../render/load_site.ts";
import { SiteError } from "../../render/base/site_error.ts";
import type { Answer } from "./answer.ts";
import { MAX_REQUEST_BYTES, tooLarge } from "./request_limit.ts";
import { asPageRequest, type Target } from "./target.ts";

/** Takes a request through the site's routes and middleware, and then to ours. */
export type Amended = (c: Context, target: Target | undefined) => Response | Promise<Response>;

/**
 * Runs the site's `amendServer` functions. Their middleware sees every request for a route under
 * that route's one URL, so a guard on a page also covers its partial and its other spellings.
 */
export function createAmended(
  site: Site,
  { answer, fail }: {
    answer: Answer;
    fail: (error: Error, c: Context) => Response | Promise<Response>;
  },
): Amended {
  const { registry } = site;
  const targets = new WeakMap<object, Target | undefined>();
  const root = new Hono();
  root.onError(fail);
  root.use(bodyLimit({
    maxSize: MAX_REQUEST_BYTES,
    onError: () => tooLarge(),
  }));
  const app = registry.pathPrefix === "/" ? root : root.basePath(registry.pathPrefix.slice(0, -1));
  const renderPage = (url: string, data: Data = {}): Promise<string> => render(site, { url, data });
  for (const amend of registry.serverAmendments) amend(app, { renderPage });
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
    return root.fetch(asPageRequest(request, { registry, target }), env);
  };
}

async function render(site: Site, { url, data }: { url: string; data: Data }): Promise<string> {
  const route = site.routes.get(url.replace(/\/$/, "/index.html").slice(1));
  if (route?.kind === "broken") throw route.error;
  if (route?.kind !== "page") {
    throw new SiteError(`renderPage was asked for ${url}, which is no page.`, {
      file: site.registry.configFile,
      hint: "Give a page's URL without the path prefix, such as /contact/.",
    });
  }
  const { body = "" } = await site.render(route.page, data);
  return typeof body === "string" ? body : new TextDecoder().decode(body);
}
