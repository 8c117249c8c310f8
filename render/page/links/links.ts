import { basename } from "node:path";
import type { Body } from "../../base/data.ts";
import { once } from "../../base/memo.ts";
import type { Routing } from "../../registry/route_rules.ts";
import type { Render } from "../../registry/templating.ts";
import type { Index } from "../../routes/index_site.ts";
import type { PeekContent } from "../../routes/item.ts";
import type { Page } from "../../routes/page.ts";

/** Content without a match is not parsed: a relative URL, or a Markdown file or image from the top. */
const MAY_NEED_WORK =
  /(?:\s(?:(?:xlink:)?href|src|srcset|poster|data)\s*=|url\()\s*["']?(?![a-z][\w+.-]*:|[\s/#?"'])|\.mdx?["'#?]|<img\s[^>]*src=["']\/(?!\/|_slinkit)/i;

/** Makes the links in pages' content lead where they do among the source files. */
export interface Links {
  /** Adds that step to the function that compiles a page's content. */
  compiler(compile: (page: Page) => Promise<Render>): (page: Page) => Promise<Render>;
  /** Gives other pages a content in which no URL is relative. */
  peeker(peek: PeekContent): PeekContent;
  /** Whether some page may publish a file at an output path, once it is rendered. */
  mayPublish(path: string): boolean;
}

/** The links of one index, which is not asked for until a page renders. */
export function createLinks(registry: Routing, index: () => Index): Links {
  const tools = once(async () => ({
    ...await import("../../base/rewrite_urls.ts"),
    follow: (await import("./follow_link.ts")).createFollower(registry, index()),
  }));
  const forOthers = new Map<Page, string>();
  const names = once(() => new Set([...index().files].map((it) => basename(it).normalize())));

  async function mend(html: string, page: Page, isPerRequest: boolean): Promise<Body> {
    const { urlRewriter, follow } = await tools();
    const rewrite = await urlRewriter(html);
    const mended = (keepsWorking: boolean): string =>
      rewrite((url, tag) => {
        const found = follow({ url, tag, page, isPerRequest });
        return !found || found.works && keepsWorking ? url : found.url;
      });
    if (!isPerRequest) forOthers.set(page, mended(false));
    return mended(true);
  }

  return {
    compiler: (compile) => async (page) => {
      const render = await compile(page);
      if (!registry.relativeLinks || page.path && !/\.html?$/.test(page.path)) return render;
      return async (data) => {
        const html = await render(data);
        if (typeof html === "string" && (registry.relativeLinks?.top || MAY_NEED_WORK.test(html))) {
          return mend(html, page, data !== page.data);
        }
        if (data === page.data) forOthers.delete(page);
        return html;
      };
    },
    peeker: (peek) => (page) => {
      const content = peek(page);
      return content && (forOthers.get(page) ?? content);
    },
    mayPublish: (path) =>
      Boolean(registry.relativeLinks) && !path.endsWith(".html") && names().has(basename(path)),
  };
}
