import type { Data } from "../base/data.ts";
import { allowCloningViews, Overlay, sharedOf } from "../base/overlay.ts";
import { SiteError } from "../base/site_error.ts";
import { recomputeForRequest } from "../data/recompute.ts";
import type { Engines } from "../engines/engines.ts";
import { Untrusted, type UntrustedOptions } from "../engines/untrusted/untrusted.ts";
import type { Registry } from "../registry/registry.ts";
import { anonymousRequest, type HandlerInput } from "../routes/dynamic.ts";
import type { Page } from "../routes/page.ts";
import { translationsAt } from "../routes/translations.ts";
import { runHandlers } from "./handlers.ts";
import type { Rendered, Renderer } from "./renderer.ts";

const MARKUP_PATH = /\.(x?html?|xml|svg|rss|atom|xslt?)$/i;

/** A page rendered for one request, with the headers that its `post` and `load` set. */
export interface Responded extends Rendered {
  headers?: Headers;
}

/** Renders pages with data from a request, which is untrusted and is only ever treated as text. */
export interface PerRequest {
  /** Renders a page. `extra` is data for this render alone, and overrides the page's own data. */
  render: Renderer;
  /**
   * Runs a page's `post` (for a form) and `load`, then renders it with the data that they return.
   */
  respond(page: Page, asked: HandlerInput): Promise<Responded | Response>;
}

/**
 * One request's copy-on-write view of a page's data, so that its changes reach no other request.
 */
interface Isolated {
  overlay: Overlay;
  data: Data;
}

function isolate(page: Page): Isolated {
  allowCloningViews();
  const overlay = new Overlay();
  return { overlay, data: overlay.viewsOf(page.data) };
}

/** Wraps a renderer so that it can run a page's handlers and render untrusted data. */
export function perRequest(
  render: Renderer,
  { registry, engines, checkInclude }: {
    registry: Registry;
    engines: Engines;
    checkInclude: UntrustedOptions["checkInclude"];
  },
): PerRequest {
  function renderWith(
    page: Page,
    given: Data,
    { overlay, data, type, uncomputed = page.uncomputed }:
      & Isolated
      & { type?: string | null }
      & Pick<Page, "uncomputed">,
  ): Promise<Rendered> {
    const isMarkup = type ? /html|xml/i.test(type) : MARKUP_PATH.test(page.path || ".html");
    const untrusted = new Untrusted({
      isMarkup,
      shared: page.data,
      realValues: registry.realValues,
      checkInclude,
    }, overlay);
    const keys = Object.keys(given);
    if (page.href) {
      // Make a `page` object for this request. Spreading its copy-on-write view would be several
      // times slower than wrapping each field of the shared object.
      data.page = overlay.viewsOf(sharedOf(data.page));
      data.page.url = untrusted.add(page.href);
      const { locales } = registry;
      if (locales) {
        const params = given.request?.params ?? {};
        Object.assign(data.page, translationsAt(page, { locales, params }));
        for (const { url } of data.page.translations) untrusted.add(url);
      }
    }
    // What `load` returns may be shared between requests too, so it gets a copy-on-write view.
    for (const key of keys) {
      data[key] = untrusted.add(key === "request" ? given[key] : overlay.view(given[key]));
    }
    if (!uncomputed) return untrusted.run(() => render(page, data));
    return untrusted.run(async () => {
      if (page.href) keys.push("page.url");
      const options = { registry, engines, uncomputed, given: keys, untrusted };
      await recomputeForRequest({ ...page, data }, options);
      return await render(page, data);
    });
  }

  const respond: PerRequest["respond"] = async (page, asked) => {
    const isolated = isolate(page);
    const handled = await runHandlers({ ...page, data: isolated.data }, asked, registry);
    if (handled instanceof Response) return handled;
    const { given, headers } = handled;
    given.request = asked.request;
    const rendered = await renderWith(page, given, {
      ...isolated,
      type: headers?.get("content-type"),
    });
    const { body, partial, status = rendered.status } = { ...rendered, status: handled.status };
    return { body, partial, status, headers };
  };

  /** Renders one of a page's `dynamic.paths` as a static page, using an anonymous request. */
  async function renderForExport(page: Page): Promise<Rendered> {
    const request = anonymousRequest(registry, { page, ...page.exportedAt! });
    const result = await respond(page, { request });
    if (!(result instanceof Response) && result.status === 200) {
      return { body: result.body, status: 200, partial: result.partial };
    }
    const answer = result instanceof Response ? "a Response" : "a page";
    throw new SiteError(`For ${page.url}, load gave ${answer} with status ${result.status}.`, {
      file: page.template.file,
      hint: "An export can hold only pages. Take this path out of `dynamic.paths`.",
    });
  }

  return {
    respond,
    render(page, extra) {
      if (!extra) return page.exportedAt ? renderForExport(page) : render(page);
      const uncomputed = page.uncomputed?.filter(([path]) => !(path[0]! in extra));
      return renderWith(page, extra, { ...isolate(page), uncomputed });
    },
  };
}
