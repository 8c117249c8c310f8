import type { Registry } from "../../config/registry.ts";
import { once } from "../../memo.ts";
import type { Engine, Language } from "../engine.ts";
import { createMarkdownAhead } from "./ahead.ts";

/** Markdown, for one site. Text in which none of the site's code has a part can be rendered ahead. */
export function markdownLanguage(registry: Registry): Language {
  const ahead = once(() => createMarkdownAhead(registry.markdownFeatures));
  const here = once(async () => (await import("./markdown.ts")).createMarkdown(registry));
  const isStock = (text: string): boolean =>
    !registry.libraries.has("md") && !registry.markdownHighlighter &&
    !registry.libraryAmendments.some(({ language, affects }) => language === "md" && affects(text));

  const engine: Engine = {
    async compile(source) {
      const html = await ahead().take(source);
      return html === undefined ? (await here()).compile(source) : () => html;
    },
  };
  return {
    load: () => Promise.resolve(engine),
    expect(source) {
      if (isStock(source.text) && navigator.hardwareConcurrency > 1) ahead().add(source);
    },
  };
}
