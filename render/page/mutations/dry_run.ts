import type { Data } from "../../base/data.ts";
import { collectCode } from "../../bundles/page_code.ts";
import { type Engines, syntaxOf } from "../../engines/engines.ts";
import { withoutRequest } from "../../engines/untrusted/untrusted.ts";
import type { Rendering } from "../../registry/transforms.ts";
import type { Page } from "../../routes/page.ts";
import { applyLayouts } from "../apply_layouts.ts";
import type { Contents } from "../contents.ts";

/**
 * Runs a page's template and layouts only to see how they change collections, as with
 * `collections.posts.reverse()`. It skips Markdown, transforms and the content of other pages.
 */
export function dryRun(
  page: Page,
  { registry, engines, contents }: { registry: Rendering; engines: Engines; contents: Contents },
): Promise<unknown> {
  async function run(data: Data): Promise<unknown> {
    const render = await engines.compile(page.template, page.syntax.filter((it) => it !== "md"));
    return await applyLayouts(page, {
      content: await render(data),
      data,
      compile: (layout) => engines.compileOnce(layout, syntaxOf(registry, layout.format)),
      behavior: registry,
    });
  }
  return withoutRequest(() =>
    contents.asDryRun(() => collectCode(registry, [], () => run({ ...page.data })))
  );
}
