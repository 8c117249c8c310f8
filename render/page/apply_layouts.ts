import type { Body, Data } from "../base/data.ts";
import { toSiteError } from "../base/site_error.ts";
import { withIncludeChain } from "../engines/errors.ts";
import { currentUntrusted } from "../engines/untrusted/untrusted.ts";
import type { ExpectedContainer } from "../layers/check_containers.ts";
import type { Behavior } from "../registry/behavior.ts";
import type { Render } from "../registry/templating.ts";
import type { Page } from "../routes/page.ts";
import type { Template } from "../source/templates.ts";

/** The placeholder for `slinkit.styles`. It is an element because minifiers remove comments. */
export const STYLES_SLOT = "<template data-slinkit-styles></template>";

/** The placeholder for `slinkit.scripts`, which is later replaced with the shell's script. */
export const SCRIPTS_SLOT = "<template data-slinkit-scripts></template>";

/** The result of wrapping a page's content in its layouts. */
export interface Wrapped {
  output: Body | undefined;
  /** The containers that the layouts opened by reading `slinkit.page`, outermost first. */
  openings: ExpectedContainer[];
}

/** Renders each of a page's layouts around `content`, from the innermost outward. */
export async function applyLayouts(
  page: Page,
  { content, data, compile, behavior: { contentAlias, dataOutranksContent } }: {
    content: Body | undefined;
    data: Data;
    compile: (layout: Template) => Promise<Render>;
    behavior: Pick<Behavior, "contentAlias" | "dataOutranksContent">;
  },
): Promise<Wrapped> {
  const openings: ExpectedContainer[] = [];
  const untrusted = currentUntrusted();
  let inner = page.template;
  for (const layout of page.layouts) {
    const text = content instanceof Uint8Array ? new TextDecoder().decode(content) : content ?? "";
    untrusted?.trust(text);
    const opening = { layout, id: inner.id, content: text };
    // A layout that reads `slinkit.page` is taken to write a container. The property isn't
    // enumerable, so that copying the data doesn't count as reading it.
    const slinkit = Object.defineProperty({ styles: STYLES_SLOT, scripts: SCRIPTS_SLOT }, "page", {
      get(): string {
        if (openings[0] !== opening) openings.unshift(opening);
        return opening.id;
      },
    });
    try {
      const alias = contentAlias && { [contentAlias]: text };
      const shown = dataOutranksContent && "content" in data ? data.content : text;
      content = await (await compile(layout))({ ...data, ...alias, content: shown, slinkit });
    } catch (error) {
      const way = page.layouts.slice(0, page.layouts.indexOf(layout) + 1);
      throw withIncludeChain(toSiteError(error, layout.file), way.map(({ file }) => file));
    }
    inner = layout;
  }
  if (!untrusted) return { output: content, openings };
  for (const opening of openings) opening.content = untrusted.reveal(opening.content);
  return { output: typeof content === "string" ? untrusted.reveal(content) : content, openings };
}
