import type { Assets } from "../assets/assets.ts";
import type { Body, Data } from "../base/data.ts";
import { once } from "../base/memo.ts";
import { toSiteError } from "../base/site_error.ts";
import { collectCode } from "../bundles/page_code.ts";
import { type Engines, syntaxOf } from "../engines/engines.ts";
import { withIncludeChain } from "../engines/errors.ts";
import { finishDocument } from "../layers/document.ts";
import type { PartialSource } from "../layers/manifest.ts";
import type { Addition } from "../registry/bundles.ts";
import type { Registry } from "../registry/registry.ts";
import type { Render } from "../registry/templating.ts";
import type { Page } from "../routes/page.ts";
import { errorStatusOf } from "../routes/error_pages.ts";
import type { Template } from "../source/templates.ts";
import { applyLayouts } from "./apply_layouts.ts";
import { contentKey } from "./compile_content.ts";
import type { Contents } from "./contents.ts";
import { markFallbackContent, withLanguageMarkup } from "./language_markup.ts";
import { createPolicy } from "./policy/policy.ts";
import { runLinters, runTransforms } from "./transforms.ts";

/** A finished page. */
export interface Rendered {
  /** The page's output, or undefined if its template returned none. */
  body: Body | undefined;
  status: number;
  /** What the page's partials are made from. Only a page with containers has this. */
  partial?: PartialSource;
}

/** Renders a page. `extra` is data for this render alone, such as the request. */
export type Renderer = (page: Page, extra?: Data) => Promise<Rendered>;

/**
 * Creates the renderer that serving and exporting share. It renders a page's content, applies
 * layouts and transforms, and then splits the document into layers.
 */
export function createRenderer(
  { registry, engines }: { registry: Registry; engines: Engines },
  { contents, assets }: { contents: Contents; assets: Assets },
): Renderer {
  const compile = (layout: Template): Promise<Render> =>
    engines.compileOnce(layout, syntaxOf(registry, layout.format));

  const loadIslands = once(async () =>
    (await import("./islands.ts")).createIslands(registry.root, assets)
  );
  function islands(): ReturnType<typeof loadIslands> {
    registry.tracking?.bailOut("they have islands, whose components can run any code");
    return loadIslands();
  }

  const applyPolicy = createPolicy(registry);

  /**
   * Runs a step of rendering, and repeats it if it read other pages' content before that was ready.
   * Returns its result and the page's bundle code, which starts as `given` in each attempt.
   */
  function step<T>(given: Addition[], run: () => Promise<T>): Promise<[T, Addition[]]> {
    return contents.settle(async () => {
      const additions = [...given];
      return [await collectCode(registry, additions, run), additions];
    });
  }

  return async (page, extra) => {
    const data = extra ? { ...page.data, ...extra } : page.data;
    const status = errorStatusOf(page) === 404 ? 404 : 200;
    const subject = { registry, page: data.page };
    try {
      let content = await contents.of(page, extra && data);
      if (registry.locales && data.page.isFallback) {
        content = await markFallbackContent(content, page);
      }
      const [{ output: wrapped, openings }, additions] = await step(
        registry.bundles.ofContent.get(contentKey(page, data)) ?? [],
        () => applyLayouts(page, { content, data, compile, behavior: registry }),
      );
      if (wrapped === undefined) return { body: undefined, status };
      const output = registry.locales
        ? withLanguageMarkup(wrapped, { page: { ...page, data }, registry })
        : wrapped;
      if (registry.linters.size > 0) await contents.settle(() => runLinters(output, subject));
      registry.onTransforms?.(page.path);
      const [body] = await step(additions, () => runTransforms(output, subject));
      if (typeof body !== "string") return { body, status };
      const whole = body.includes("<slinkit-island ") && /\.html?$/i.test(page.path || ".html")
        ? await (await islands())(body, { hasShell: openings.length > 0 })
        : { html: body, assets };
      const secured = applyPolicy && await applyPolicy(whole.html, { page, isForRequest: !!extra });
      const finished = await finishDocument(secured?.html ?? whole.html, {
        movedScripts: secured?.moved,
        page: extra ? { ...page, data } : page,
        openings,
        registry,
        assets: whole.assets,
      });
      return { body: finished.body, status, partial: finished.partial };
    } catch (error) {
      throw withIncludeChain(toSiteError(error, page.template.file), [page.template.file]);
    }
  };
}
