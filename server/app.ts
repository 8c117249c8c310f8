import { type Context, Hono } from "hono";
import type { HTTPException } from "hono/http-exception";
import { formatError } from "../render/base/site_error.ts";
import type { Site } from "../render/load_site.ts";
import { createAmended } from "./http/amendments.ts";
import { createAnswer } from "./http/answer.ts";
import { findTarget } from "./http/target.ts";
import { plainPage } from "./output/plain_page.ts";
import { createPluginFiles } from "./plugin_files.ts";

/** How many different errors are remembered as already logged. */
const MAX_LOGGED = 1000;

/** How to serve a site. */
export interface AppOptions {
  /** Whether to tell Deno Deploy's CDN to keep pages until the next deploy. Default: false. */
  cdn?: boolean;
  /** Answers a request that failed. Default: logs the error once, and gives a bare 500 page. */
  onError?: (error: Error, request: Request) => Response | Promise<Response>;
}

/** The Hono app that serves a site. It renders each page when that is first requested. */
export function createApp(site: Site, options: AppOptions = {}): Hono {
  const { cdn = false, onError = logOnce(site.registry.root) } = options;
  const fail = (error: Error, c: Context): Response | Promise<Response> =>
    isResponse(error) ? error.getResponse() : onError(error, c.req.raw);
  const answer = createAnswer(site, { cdn, pluginFile: createPluginFiles(site) });
  const amended = site.registry.serverAmendments.length > 0 &&
    createAmended(site, { answer, fail });

  return new Hono().onError(fail).all("*", (c) => {
    const target = findTarget(site, c.req.url);
    return amended ? amended(c, target) : answer({ request: c.req.raw, target });
  });
}

/** By its method, because a site's middleware may come from its own copy of Hono. */
function isResponse(error: Error): error is HTTPException {
  return typeof (error as HTTPException).getResponse === "function";
}

function logOnce(root: string): (error: Error) => Response {
  const logged = new Set<string>();
  return (error) => {
    const report = formatError(error, root);
    if (!logged.has(report)) console.error(report);
    if (logged.size >= MAX_LOGGED) logged.clear();
    logged.add(report);
    return plainPage(500);
  };
}
