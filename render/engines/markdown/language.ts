import { once } from "../../base/memo.ts";
import type { Engine, Language, Templating } from "../../registry/templating.ts";
import { isStock } from "../libraries.ts";
import { createMarkdownAhead } from "./ahead.ts";

/** Markdown, for one site. Text in which none of the site's code has a part can be rendered ahead. */
export function markdownLanguage(registry: Templating): Language {
  const ahead = once(() => createMarkdownAhead(registry.markdownFeatures));
  let loading: Promise<Engine> | undefined;
  const here = (): Promise<Engine> =>
    loading ??= import("./markdown.ts").then((it) => it.createMarkdown(registry)).catch((error) => {
      // The cause may pass, so the next page tries again.
      loading = undefined;
      throw error;
    });

  const engine: Engine = {
    async compile(source) {
      const html = await ahead().take(source);
      return html === undefined ? (await here()).compile(source) : () => html;
    },
  };
  return {
    load: () => Promise.resolve(engine),
    expect(source) {
      const isOurs = isStock(registry, { language: "md", text: source.text }) &&
        !registry.markdownHighlighter;
      if (isOurs && navigator.hardwareConcurrency > 1) ahead().add(source);
    },
  };
}
