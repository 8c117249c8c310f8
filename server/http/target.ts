import { HAVE, IN_SECTION, pageOfPartial, QUERY, RESERVED } from "../../client/protocol.ts";
import { encodePath, servedAt } from "../../render/base/url_path.ts";
import { guardedPageOf, type Site } from "../../render/load_site.ts";
import { isHashed, type Output, type Registry } from "../../render/registry/registry.ts";
import type { Route, Routes } from "../../render/routes/routes.ts";
import { findPluginOutput } from "../shared/plugin_output.ts";

const ONLY_HASHES = new RegExp(`^\\?${HAVE}=([\\da-f,]*)$`);

/** What a request asks for, however its path was spelled. */
export interface Target {
  /** The decoded path below the prefix. For a partial, that of its page. */
  path: string;
  /** The page's query string, with its `?`. */
  search: string;
  route?: Route;
  /** The values of the URL's parameters, if the page has a pattern such as `/product/:id/`. */
  params?: Record<string, string>;
  /** Whether the route is a folder's index, and the request left out the trailing slash. */
  lacksSlash: boolean;
  /**
   * Set for a partial: the names of the dictionaries that the shell has. It is empty if the request
   * doesn't say, and then the partial is the one that an export writes.
   */
  have?: string[];
  /** Whether the browser has the markup that the pages of this section, such as `docs/`, share. */
  inSection?: boolean;
  /**
   * For a file that a guarded page generated, such as a resized image, this is that page. The
   * request must pass its guards.
   */
  guardedBy?: Target;
}

/** The route that a URL path leads to. */
type Found = Pick<Target, "path" | "route" | "params" | "lacksSlash"> & { isPartial: boolean };

/** Finds the route for a request's URL. Returns undefined outside the prefix, or for a bad path. */
export function findTarget(site: Site, url: string): Target | undefined {
  const start = url.indexOf("/", 8);
  const mark = url.indexOf("?", start);
  const search = mark < 0 ? "" : url.slice(mark);
  const pathname = url.slice(start, mark < 0 ? undefined : mark);
  const fixed = findFixed(site, pathname);
  // To a guard `%2F` is no separator, so it must not be one on the way to a file.
  const found = fixed?.route
    ? fixed
    : findByPattern(site, pathname) ?? (/%2f/i.test(pathname) ? undefined : fixed);
  if (!found) return undefined;
  const { path, route, params, lacksSlash } = found;
  const page = route || found.isPartial ? undefined : guardedPageOf(path);
  if (page !== undefined) {
    const address = `${url.slice(0, start)}${encodePath(site.registry.pathPrefix)}${page.slice(1)}`;
    const guardedBy = page.includes(RESERVED) ? undefined : findTarget(site, address);
    const isPage = guardedBy?.route?.kind === "page" && !guardedBy.lacksSlash;
    return isPage ? { path, search, lacksSlash, guardedBy } : undefined;
  }
  if (!found.isPartial) return { path, search, route, params, lacksSlash };

  const inSection = pathname.endsWith(IN_SECTION);
  // The shell's usual query is matched directly, because `URLSearchParams` is slow.
  const have = ONLY_HASHES.exec(search)?.[1]?.split(",");
  if (have) return { path, search: "", route, params, lacksSlash: false, have, inSection };
  const query = new URLSearchParams(search);
  return {
    path,
    search: query.get(QUERY)?.replace(/^(?=[^?])/, "?") ?? "",
    route,
    params,
    lacksSlash: false,
    have: query.get(HAVE)?.split(",") ?? [],
    inSection,
  };
}

/** Returns the canonical URL of a request's route, also for a partial or another spelling. */
export function pageUrl(
  { url }: Request,
  { registry, target }: { registry: Output; target: Target | undefined },
): string {
  if (!target) return url;
  const path = target.lacksSlash ? homeOf(target).replace(/\/$/, "") : homeOf(target);
  const origin = url.slice(0, url.indexOf("/", 8));
  const whole = origin + encodePath(registry.pathPrefix) + path + target.search;
  return whole === url ? url : new URL(whole.replaceAll("#", "%23")).href;
}

/** Returns the percent-encoded path, below the prefix, at which a target is served. */
export function homeOf({ route, path }: Target): string {
  if (route?.kind === "page" && route.page.href) return route.page.href.slice(1);
  return encodePath(route ? servedAt(route.path) : path);
}

function findFixed({ routes, registry }: Site, encoded: string): Found | undefined {
  const pathname = decode(encoded);
  const prefix = registry.pathPrefix;
  if (pathname === prefix.slice(0, -1)) {
    return { path: "", route: routes.get("index.html"), lacksSlash: true, isPartial: false };
  }
  if (!pathname?.startsWith(prefix)) return undefined;
  const requested = pathname.slice(prefix.length);
  const page = pageOfPartial(requested);
  const path = page ?? requested;
  const isFolder = path === "" || path.endsWith("/");
  const exact = lookUp(routes, isFolder ? `${path}index.html` : path);
  const route = exact ?? (isFolder ? undefined : lookUp(routes, `${path}/index.html`));
  return { path, route, lacksSlash: route !== exact, isPartial: page !== undefined };
}

function findByPattern({ match, registry }: Site, pathname: string): Found | undefined {
  const prefix = encodePath(registry.pathPrefix);
  if (!pathname.startsWith(prefix)) return undefined;
  const requested = pathname.slice(prefix.length);
  const partial = pageOfPartial(requested);
  const path = partial ?? requested;
  const exact = match(`/${path}`);
  const found = exact ?? (path.endsWith("/") ? undefined : match(`/${path}/`));
  if (!found || isFile(registry, path.includes("%") ? decodeURIComponent(path) : path)) {
    return undefined;
  }
  const route: Route = { kind: "page", path, page: found.page };
  return {
    path,
    route,
    params: found.params,
    lacksSlash: !exact,
    isPartial: partial !== undefined,
  };
}

/**
 * Whether a path belongs to an asset or a plugin's file, which wins over a pattern such as `/:id`.
 */
function isFile(registry: Registry, path: string): boolean {
  if (path.startsWith(RESERVED)) return true;
  if (!/\.\w+$/.test(path)) return false;
  return isHashed(registry, path) || registry.generated.has(path) ||
    registry.derivedFolders.keys().some((folder) => path.startsWith(folder)) ||
    findPluginOutput(registry, path) !== undefined;
}

/** Finds a route in either Unicode form: an accented letter can be one code point or two. */
function lookUp(routes: Routes, path: string): Route | undefined {
  const route = routes.get(path);
  if (route || !/\P{ASCII}/u.test(path)) return route;
  return routes.get(path.normalize()) ?? routes.get(path.normalize("NFD"));
}

/** Decodes a path, unless that would give it empty or dotted segments, or other separators. */
function decode(pathname: string): string | undefined {
  try {
    const path = pathname.includes("%") ? decodeURIComponent(pathname) : pathname;
    return /\/\/|\/\.\.?(\/|$)|[\\\0]/.test(path) ? undefined : path;
  } catch (error) {
    if (error instanceof URIError) return undefined;
    throw error;
  }
}
