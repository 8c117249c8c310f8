import { HAVE, pageOfPartial, QUERY, WHOLE } from "../../client/protocol.ts";
import { encodePath, servedAt } from "../../render/base/url_path.ts";
import type { Site } from "../../render/load_site.ts";
import type { Output } from "../../render/registry/registry.ts";
import type { Route, Routes } from "../../render/routes/routes.ts";

const ONLY_HASHES = new RegExp(`^\\?${HAVE}=([\\da-f,]*)$`);

/** What a request asks for, however its path was spelled. */
export interface Target {
  /** The decoded path below the prefix. For a partial, that of its page. */
  path: string;
  /** The page's query string, with its `?`. */
  search: string;
  route?: Route;
  /** Whether the route is a folder's index, and the request left out the trailing slash. */
  lacksSlash: boolean;
  /** Set for a partial: the hashes of the layers that the browser holds. */
  have?: string[];
  /** Set for a partial that may refer to no base. */
  whole?: boolean;
}

/** Reads a request's URL. Gives nothing where it is outside the prefix, or is no plain path. */
export function findTarget({ routes, registry }: Site, url: string): Target | undefined {
  const start = url.indexOf("/", 8);
  const mark = url.indexOf("?", start);
  const search = mark < 0 ? "" : url.slice(mark);
  const pathname = decode(url.slice(start, mark < 0 ? undefined : mark));
  const prefix = registry.pathPrefix;
  if (pathname === prefix.slice(0, -1)) {
    return { path: "", search, route: routes.get("index.html"), lacksSlash: true };
  }
  if (!pathname?.startsWith(prefix)) return undefined;

  const requested = pathname.slice(prefix.length);
  const page = pageOfPartial(requested);
  const path = page ?? requested;
  const isFolder = path === "" || path.endsWith("/");
  const exact = lookUp(routes, isFolder ? `${path}index.html` : path);
  const route = exact ?? (isFolder ? undefined : lookUp(routes, `${path}/index.html`));
  if (page === undefined) return { path, search, route, lacksSlash: route !== exact };

  // What the shell mostly sends needs no `URLSearchParams`, which is slow.
  const plain = ONLY_HASHES.exec(search);
  if (plain) return { path, search: "", route, lacksSlash: false, have: plain[1]!.split(",") };
  const query = new URLSearchParams(search);
  return {
    path,
    search: query.get(QUERY)?.replace(/^(?=[^?])/, "?") ?? "",
    route,
    lacksSlash: false,
    have: query.get(HAVE)?.split(",") ?? [],
    whole: query.has(WHOLE),
  };
}

/** A request under its route's one URL, whether it came for a partial or by another spelling. */
export function asPageRequest(
  request: Request,
  { registry, target }: { registry: Output; target: Target | undefined },
): Request {
  if (!target) return request;
  const path = target.route && !target.lacksSlash ? servedAt(target.route.path) : target.path;
  const url = new URL(request.url);
  url.pathname = encodePath(registry.pathPrefix + path);
  url.search = target.search;
  return url.href === request.url ? request : new Request(url, request);
}

/** An accent can be one character or two, in a file's name and in a link. */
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
