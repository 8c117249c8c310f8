import type { Partial } from "../../client/protocol.ts";
import type { Assets } from "../assets/assets.ts";
import type { Body } from "../config/registry.ts";
import type { Data } from "../data.ts";
import type { Render } from "../engines/engine.ts";
import { syntaxOf } from "../engines/engines.ts";
import { remember } from "../memo.ts";
import type { Project } from "../project.ts";
import type { Page } from "../site/page.ts";
import type { Template } from "../site/templates.ts";
import { toSiteError } from "../site_error.ts";
import { applyLayouts } from "./apply_layouts.ts";
import type { Contents } from "./contents.ts";
import { finishDocument } from "./document.ts";
import { runTransforms } from "./transforms.ts";

/** A finished page. */
export interface Rendered {
  /** Undefined where the template chose to have no output. */
  body: Body | undefined;
  status: number;
  /** With every layer's markup. Only a page with containers has one. */
  partial?: Partial;
}

/** Renders a page. `extra` is data for this render alone, such as the request. */
export type Renderer = (page: Page, extra?: Data) => Promise<Rendered>;

/** The output paths of the page for a URL that doesn't exist, in order of preference. */
export const NOT_FOUND_PATHS = ["404.html", "404/index.html"];

/** The one render path: content, layouts, transforms, and then the cut into layers. */
export function createRenderer(
  { registry, engines }: Project,
  { contents, assets }: { contents: Contents; assets: Assets },
): Renderer {
  const layouts = new Map<Template, Promise<Render>>();
  const compile = (layout: Template): Promise<Render> =>
    remember(layouts, layout, () => engines.compile(layout, syntaxOf(registry, layout.format)));

  return async (page, extra) => {
    const data = extra ? { ...page.data, ...extra } : page.data;
    const status = page.path && NOT_FOUND_PATHS.includes(page.path) ? 404 : 200;
    try {
      const content = await contents.of(page, extra && data);
      const { output, openings } = await contents.settle(() =>
        applyLayouts(page, { content, data, compile })
      );
      if (output === undefined) return { body: undefined, status };
      const body = await contents.settle(() =>
        runTransforms(output, { registry, page: data.page })
      );
      if (typeof body !== "string") return { body, status };
      return {
        status,
        ...await finishDocument(body, { page, openings, status, registry, assets }),
      };
    } catch (thrown) {
      const error = toSiteError(thrown, page.template.file);
      const files = [page.template, ...page.layouts].map(({ file }) => file);
      if (error.chain.length === 0) error.chain = files;
      throw error;
    }
  };
}
