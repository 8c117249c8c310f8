import { BASES, PREFETCH_HEADER } from "../../client/protocol.ts";
import { encodePath, servedAt } from "../../render/base/url_path.ts";
import type { Site } from "../../render/load_site.ts";
import { isHashed } from "../../render/registry/registry.ts";
import { isDynamic, NOT_FOUND_PATHS, type Page } from "../../render/routes/routes.ts";
import { cachingHeaders, type Lifetime } from "../output/caching.ts";
import { createDerivedFiles } from "../output/derived_files.ts";
import { movedJson } from "../output/partial_json.ts";
import { plainPage } from "../output/plain_page.ts";
import { createBoundedCache } from "./bounded_cache.ts";
import { contentType } from "./content_type.ts";
import { pack, type PagePayloads, partialPayload, renderPayloads } from "./page_payloads.ts";
import { type Payload, sendPayload, toPayload } from "./payload.ts";
import { createPublicBases } from "./public_bases.ts";
import { sendFile } from "./send_file.ts";
import { asPageRequest, type Target } from "./target.ts";

const MEGABYTE = 1024 * 1024;

/** A request, once it is known what it is for. */
export interface Question {
  request: Request;
  target: Target | undefined;
  /** Whether the site's middleware has seen it. */
  guarded?: boolean;
}

/** Answers a request from the site's routes. It throws where a page is broken. */
export type Answer = (question: Question) => Response | Promise<Response>;

/** How to answer. */
export interface AnswerOptions {
  /** Whether to tell Deno Deploy's CDN to keep pages until the next deploy. */
  cdn: boolean;
  /** Finds the file that the site's own code made at an output path. */
  pluginFile: (path: string) => Promise<string | undefined>;
}

/** The answer function for a site, with its caches. */
export function createAnswer(site: Site, { cdn, pluginFile }: AnswerOptions): Answer {
  const { registry, routes } = site;
  const headersFor = cachingHeaders(cdn);
  const derived = createDerivedFiles(site, ({ url }) => site.isPublic(String(url)));

  const pages = createBoundedCache<PagePayloads>({
    capacity: 128 * MEGABYTE,
    // With its layers, partials and compressed forms, a page takes several times its own size.
    weigh: ({ whole }) => 2048 + 8 * (whole?.size ?? 0),
  });
  const files = createBoundedCache<Payload>({
    capacity: 32 * MEGABYTE,
    weigh: ({ size }) => 1024 + 2 * size,
  });

  const rendered = (page: Page): PagePayloads | Promise<PagePayloads> =>
    pages(page.path as string, () => renderPayloads(site, { page }));
  const bases = createPublicBases(site, rendered);

  const caching = ({ guarded }: Question, lifetime: Lifetime): Record<string, string> =>
    headersFor[guarded && lifetime !== "never" ? "private" : lifetime];

  function answerPage(question: Question, page: Page): Response | Promise<Response> {
    const { request, target } = question;
    const have = target?.have;
    const dynamic = isDynamic(page, registry);
    if (dynamic && have && request.headers.has(PREFETCH_HEADER)) return noPartial();

    const send = (payloads: PagePayloads): Response | Promise<Response> => {
      const packs = have && !target.whole && payloads.partial;
      if (packs && payloads.packed === undefined) {
        return bases.of(page).then((own) => send(pack(payloads, own)));
      }
      const payload = packs && payloads.packed ||
        (have ? partialPayload(payloads, have) : payloads.whole);
      if (!payload) return have ? noPartial() : plainPage(404);
      const lifetime = dynamic || payload.status !== 200 ? "never" : "deploy";
      return sendPayload(request, { payload, caching: caching(question, lifetime) });
    };
    const payloads = dynamic
      ? renderPayloads(site, { page, request: asPageRequest(request, { registry, target }) })
      : rendered(page);
    return payloads instanceof Promise ? payloads.then(send) : send(payloads);
  }

  function notFound(question: Question): Response | Promise<Response> {
    const route = NOT_FOUND_PATHS.map((path) => routes.get(path)).find(Boolean);
    if (question.target?.have || route?.kind !== "page") return plainPage(404);
    return answerPage(question, route.page);
  }

  async function answerFile(question: Question, file: string | undefined): Promise<Response> {
    const { request, target } = question;
    const path = target!.route?.path ?? target!.path;
    const options = { path, caching: caching(question, "deploy"), cache: files };
    return file && await sendFile(request, { file, ...options }) || notFound(question);
  }

  async function answerGenerated(question: Question, path: string): Promise<Response> {
    const body = await derived(path) ?? await site.generated(path);
    if (body === undefined) return answerFile(question, await pluginFile(path));
    const type = contentType(path);
    const payload = await files(path, () => Promise.resolve(toPayload(body, { type })));
    const lifetime = isHashed(registry, path) ? "immutable" : "deploy";
    return sendPayload(question.request, { payload, caching: caching(question, lifetime) });
  }

  async function answerBase(question: Question, path: string): Promise<Response> {
    const base = await bases.named(path.slice(BASES.length, -".json".length));
    if (!base || !path.endsWith(".json")) return plainPage(404);
    const make = () => toPayload(JSON.stringify(base.text), { type: contentType(path) });
    const payload = await files(path, () => Promise.resolve(make()));
    return sendPayload(question.request, { payload, caching: caching(question, "immutable") });
  }

  return (question) => {
    const { request, target } = question;
    if (request.method !== "GET" && request.method !== "HEAD") {
      return target?.route ? plainPage(405, { allow: "GET, HEAD" }) : plainPage(404);
    }
    if (!target) return notFound(question);
    const { route, have, search } = target;
    if (!route && !have && target.path.startsWith(BASES)) return answerBase(question, target.path);
    if (!route) return have ? notFound(question) : answerGenerated(question, target.path);
    if (route.kind === "redirect") {
      if (!have) return redirect(route.to.slice(1), search);
      const payload = toPayload(movedJson(registry.pathPrefix + route.to.slice(1)), {
        type: contentType(".json"),
      });
      return sendPayload(request, { payload, caching: caching(question, "deploy") });
    }
    if (target.lacksSlash) return redirect(servedAt(route.path), search);
    if (route.kind === "broken") throw route.error;
    if (route.kind === "page") return answerPage(question, route.page);
    return have ? noPartial() : answerFile(question, route.file);
  };

  /** The location is built from the route table, never from the request, so it stays on the site. */
  function redirect(path: string, search: string): Response {
    const location = encodePath(registry.pathPrefix + path) + search;
    return new Response(null, { status: 301, headers: { location, ...headersFor.private } });
  }

  /** Tells the shell that this URL is for the browser to load. */
  function noPartial(): Response {
    return new Response(null, { status: 204, headers: headersFor.never });
  }
}
