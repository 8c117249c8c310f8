import { PREFETCH_HEADERS } from "../../client/protocol.ts";
import { withTimeout } from "../../render/base/timeout.ts";
import { encodePath } from "../../render/base/url_path.ts";
import type { Site } from "../../render/load_site.ts";
import { dynamicOf, findErrorPage, isDynamic, type Page } from "../../render/routes/routes.ts";
import { plainPage } from "../shared/plain_page.ts";
import type { SharedDictionaries } from "../shared/shared_dictionaries.ts";
import { createBoundedCache } from "./bounded_cache.ts";
import type { CacheFacts } from "./cache_policy.ts";
import { type Outcome, outcomeOf } from "./outcome.ts";
import { pack, type PagePayloads, toPayloads, weightOf } from "./page_payloads.ts";
import { pageRequest } from "./page_request.ts";
import { formOf, isFromElsewhere } from "./posts.ts";
import { createPublicDictionaries } from "./public_dictionaries.ts";
import type { Reply, RequestContext, Services } from "./request_context.ts";
import { TooLarge } from "./request_limit.ts";
import { noPartial, sendOwnResponse, sendPage } from "./send_page.ts";
import { createSharedRenders, isAsStatic } from "./shared_renders.ts";
import { pageUrl } from "./target.ts";

const CAPACITY = 128 * 1024 * 1024;

/** Answers with a page, whole or as a partial. Each method throws if the page is broken. */
export interface PageResponder {
  get(context: RequestContext, page: Page): Reply;
  /** Answers a form that was posted to a page with a `post` function. */
  post(context: RequestContext, page: Page): Reply;
  /** Answers with the site's 404 page. */
  notFound(context: RequestContext): Reply;
  /** Answers with the site's own page for an error, or with a plain one that shows `text`. */
  errorPage(request: Request, status: 413 | 500, text?: string): Promise<Response>;
  dictionaries: SharedDictionaries;
}

/**
 * Returns the methods that render a site's pages for requests, and cache those that may be reused.
 */
export function createPageResponder(site: Site, services: Services): PageResponder {
  const { registry, routes } = site;
  const pages = createBoundedCache<PagePayloads>({ capacity: CAPACITY, weigh: weightOf });
  const shared = createSharedRenders(site, services);
  const inTime = <T>(work: Promise<T>): Promise<T> => withTimeout(work, registry.serverTimeout);
  const rendered = (page: Page): PagePayloads | Promise<PagePayloads> =>
    pages(page.path as string, async () => toPayloads(await inTime(site.render(page)), page));
  const dictionaries = createPublicDictionaries(site, rendered);
  const notFoundPage = ({ target }: RequestContext): Page | undefined =>
    findErrorPage(routes, { status: 404, path: target?.path ?? "" });

  function send(context: RequestContext, page: Page, outcome: Outcome, facts: CacheFacts): Reply {
    if (outcome === "miss") {
      return page.data === notFoundPage(context)?.data ? plainPage(404) : notFound(context);
    }
    if (outcome instanceof Response) return sendOwnResponse(context, outcome, { services, facts });
    const { target } = context;
    // Pack the page with its shared dictionaries first. Even full HTML needs them, since it tells
    // the shell how to rebuild them, unless the page is dynamic.
    const { partial, packer } = outcome;
    if (partial && !packer && (!partial.dynamic || target?.have)) {
      return dictionaries.of(page).then((own) => send(context, page, pack(outcome, own), facts));
    }
    return sendPage(context, outcome, { services, facts });
  }

  /** Runs a page's own code for one visitor, and renders the page for that visitor alone. */
  async function renderAnew(
    context: RequestContext,
    page: Page,
    posted?: { form: FormData; isTooLarge?: boolean },
  ): Promise<Response> {
    const { target, locals } = context;
    const visitor = context.visitor ?? await services.openVisitor(context.request);
    const { cookies, session, uses } = visitor;
    const request = pageRequest(context.request, {
      url: pageUrl(context.request, { registry, target }),
      params: target?.params,
      onCookies: () => visitor.isKnown = true,
    });
    const tools = { cookies, session, purge: services.purges.purge };
    const outcome = await inTime(outcomeOf(site, page, { request, locals, tools, ...posted }));
    visitor.isKnown ||= visitor.uses > uses;
    const isPrivate = visitor.isKnown || context.guarded;
    const response = await send(context, page, outcome, { lifetime: "never", isPrivate });
    // If middleware is running, it may still change the session, and will set the cookies itself.
    if (context.visitor || visitor.uses === 0) return response;
    for (const cookie of await visitor.finish()) response.headers.append("set-cookie", cookie);
    return response;
  }

  function get(context: RequestContext, page: Page): Reply {
    if (!isDynamic(page, registry)) {
      return then(rendered(page), (it) => send(context, page, it, { lifetime: "deploy" }));
    }
    const { request, target } = context;
    const isPrefetch = request.headers.get("purpose") === PREFETCH_HEADERS.purpose;
    if (target?.have && isPrefetch && !isAsStatic(page)) {
      return noPartial(context, services);
    }
    if (!dynamicOf(page).maxAge) return renderAnew(context, page);
    const isOwnUrl = target?.route?.kind === "page" && target.route.page === page;
    return then(
      shared(page, isOwnUrl ? target.params : undefined),
      (it) => send(context, page, it.outcome(), { lifetime: it.lifetime() }),
    );
  }

  async function post(context: RequestContext, page: Page): Promise<Response> {
    const { request, readForm = () => request.formData() } = context;
    if (isFromElsewhere(request, registry)) {
      return plainPage(403, {}, "This form was sent from another site.");
    }
    let form: FormData | undefined;
    try {
      form = await formOf(request, readForm);
    } catch (error) {
      if (!(error instanceof TooLarge) || !dynamicOf(page).tooLarge) throw error;
      return await renderAnew(context, page, { form: new FormData(), isTooLarge: true });
    }
    return form ? await renderAnew(context, page, { form }) : plainPage(400);
  }

  function notFound(context: RequestContext): Reply {
    const page = context.target?.have ? undefined : notFoundPage(context);
    return page ? get(context, page) : plainPage(404);
  }

  async function errorPage(request: Request, status: 413 | 500, text?: string): Promise<Response> {
    const path = new URL(request.url).pathname.slice(encodePath(registry.pathPrefix).length);
    const page = findErrorPage(routes, { status, path });
    try {
      // The failed request may not have passed any guard, and its own code must not run again.
      if (page && !isDynamic(page, registry) && await site.isPublic(String(page.url))) {
        const { whole } = await rendered(page);
        const payloads = { whole: whole && { ...whole, status }, forms: new Map() };
        const context = { request, target: undefined };
        return sendPage(context, payloads, { services, facts: { lifetime: "never" } });
      }
    } catch (error) {
      services.report(error as Error);
    }
    return plainPage(status, {}, text);
  }

  return { get, post, notFound, errorPage, dictionaries };
}

/** Uses a cached value synchronously, which is much faster than an `await`. */
function then<T>(value: T | Promise<T>, use: (value: T) => Reply): Reply {
  return value instanceof Promise ? value.then(use) : use(value);
}
