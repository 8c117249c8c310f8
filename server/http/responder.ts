import { BASES } from "../../client/protocol.ts";
import { encodePath } from "../../render/base/url_path.ts";
import type { Site } from "../../render/load_site.ts";
import { isHashed, type Locales } from "../../render/registry/registry.ts";
import { dynamicOf, isDynamic } from "../../render/routes/routes.ts";
import { createDerivedFiles } from "../shared/derived_files.ts";
import { movedJson } from "../shared/moved_json.ts";
import { plainPage } from "../shared/plain_page.ts";
import type { CacheHeaders } from "./cache_policy.ts";
import { createPageResponder, type PageResponder } from "./page_responder.ts";
import { createBoundedCache } from "./bounded_cache.ts";
import { chooseLanguage, LANGUAGE_HEADERS } from "./choose_language.ts";
import { contentType } from "./content_type.ts";
import { type Payload, sendPayload, toPayload } from "./payload.ts";
import {
  cacheHeadersFor,
  type Reply,
  type RequestContext,
  type Services,
} from "./request_context.ts";
import { noPartial } from "./send_page.ts";
import { sendFile } from "./send_file.ts";
import { homeOf, type Target } from "./target.ts";

const MEGABYTE = 1024 * 1024;

/** Answers requests from a site's routes. Each method throws if the page is broken. */
export interface Responder {
  /** Answers with the page, file or redirect at the request's URL. */
  answer(context: RequestContext): Reply;
  /** Answers with the site's 404 page. */
  notFound(context: RequestContext): Reply;
  errorPage: PageResponder["errorPage"];
}

/** The options of `createResponder`. */
export interface ResponderOptions extends Services {
  /** Finds the file that the site's own code made at an output path. */
  pluginFile: (path: string) => string | undefined | Promise<string | undefined>;
}

/**
 * Returns the methods that answer a request with a page, a file or a redirect, after any
 * middleware.
 */
export function createResponder(
  site: Site,
  { pluginFile, ...services }: ResponderOptions,
): Responder {
  const { registry } = site;
  const derived = createDerivedFiles(site);
  const pages = createPageResponder(site, services);
  const { notFound, errorPage, dictionaries } = pages;
  const files = createBoundedCache<Payload>({
    capacity: 32 * MEGABYTE,
    weigh: ({ size }) => 1024 + 2 * size,
  });

  const untilDeploy = (context: RequestContext): CacheHeaders =>
    cacheHeadersFor(context, services, { lifetime: "deploy" });

  /**
   * Returns the headers that cache a file with a hashed name for good. They are private if
   * middleware refuses the file to anonymous visitors.
   */
  async function forever(context: RequestContext, path: string): Promise<CacheHeaders> {
    const isPrivate = context.guarded && !await site.isPublic(`/${path}`);
    return cacheHeadersFor(context, services, { lifetime: "immutable", isPrivate });
  }

  async function answerFile(context: RequestContext, file: string | undefined): Promise<Response> {
    const { request, target } = context;
    const path = target!.route?.path ?? target!.path;
    const options = { path, caching: untilDeploy(context), cache: files };
    return file && await sendFile(request, { file, ...options }) || notFound(context);
  }

  async function answerGenerated(context: RequestContext, path: string): Promise<Response> {
    // `linked` finds a source file that a page refers to, such as an image beside it. It is called
    // again after `site.generated`, which may render the page that registers the file.
    const linked = () => registry.generated.has(path) ? registry.linkedFiles.get(path) : undefined;
    const body = linked() ? undefined : await derived(path) ?? await site.generated(path);
    if (linked()) return answerFile(context, linked());
    if (body === undefined) return answerFile(context, await pluginFile(path));
    const type = contentType(path);
    const payload = await files(path, () => Promise.resolve(toPayload(body, { type })));
    const kept = isHashed(registry, path) ? await forever(context, path) : untilDeploy(context);
    return sendPayload(context.request, { payload, caching: kept });
  }

  async function answerDictionary(context: RequestContext, path: string): Promise<Response> {
    const dictionary = await dictionaries.named(path.slice(BASES.length, -".json".length));
    if (!dictionary || !path.endsWith(".json")) return plainPage(404);
    const make = () => toPayload(JSON.stringify(dictionary.text), { type: contentType(path) });
    const payload = await files(path, () => Promise.resolve(make()));
    return sendPayload(context.request, { payload, caching: await forever(context, path) });
  }

  function answerOtherMethod(context: RequestContext): Reply {
    const { request, target } = context;
    const route = target?.route;
    if (!route) return plainPage(404);
    if (route.kind === "broken") throw route.error;
    const takesPosts = route.kind === "page" && !target.have && isDynamic(route.page, registry) &&
      dynamicOf(route.page).post;
    if (!takesPosts) return plainPage(405, { allow: "GET, HEAD" });
    if (request.method !== "POST") return plainPage(405, { allow: "GET, HEAD, POST" });
    // The guards saw the URL without its trailing slash, so have the browser post to the real URL.
    if (target.lacksSlash) return redirect(context, homeOf(target) + target.search, 308);
    return pages.post(context, route.page);
  }

  function answer(context: RequestContext): Reply {
    const { request, target } = context;
    if (request.method !== "GET" && request.method !== "HEAD") return answerOtherMethod(context);
    if (!target) return notFound(context);
    const isHome = target.route?.path === "index.html" && !target.have && !target.lacksSlash;
    const { locales } = registry;
    return isHome && locales?.detect ? answerHome(context, locales) : answerTarget(context, target);
  }

  /** Answers at `/` in the visitor's language. No shared cache keeps that, as it varies so much. */
  async function answerHome(context: RequestContext, locales: Locales): Promise<Response> {
    const target = context.target!;
    const home = locales.withPrefix("/", chooseLanguage(context.request, locales));
    context.guarded = true;
    const response = home === "/"
      ? await answerTarget(context, target)
      : redirect(context, home.slice(1) + target.search, 302);
    const copy = new Response(response.body, response);
    copy.headers.append("vary", LANGUAGE_HEADERS);
    return copy;
  }

  function answerTarget(context: RequestContext, target: Target): Reply {
    const { request } = context;
    const { route, have, search } = target;
    if (!route && !have && target.path.startsWith(BASES)) {
      return answerDictionary(context, target.path);
    }
    if (!route) return have ? notFound(context) : answerGenerated(context, target.path);
    if (route.kind === "redirect") {
      if (!have) return redirect(context, encodePath(route.to.slice(1)) + search);
      const payload = toPayload(movedJson(registry.pathPrefix + route.to.slice(1)), {
        type: contentType(".json"),
      });
      return sendPayload(request, { payload, caching: untilDeploy(context) });
    }
    if (target.lacksSlash) return redirect(context, homeOf(target) + search);
    if (route.kind === "broken") throw route.error;
    if (route.kind === "page") return pages.get(context, route.page);
    return have ? noPartial(context, services) : answerFile(context, route.file);
  }

  /**
   * Redirects within the site. The target comes from the route table, and never from the request.
   */
  function redirect(context: RequestContext, to: string, status = 301): Response {
    const location = encodePath(registry.pathPrefix) + to;
    const caching = cacheHeadersFor(context, services, { lifetime: "deploy", isPrivate: true });
    return new Response(null, { status, headers: { location, ...caching } });
  }

  return { answer, notFound, errorPage };
}
