import MarkdownIt from "markdown-it";
import type { Registry } from "../../config/registry.ts";
import type { Data } from "../../data.ts";
import { amendLibrary, type Engine, type Source } from "../engine.ts";
import { headingAnchors } from "./heading_anchors.ts";
import { createHighlighter } from "./highlight.ts";

/** Where markdown-it and its footnote plugin keep their notes. Pages may have such data too. */
const PARSER_STATE = ["footnotes", "references"];

/** What Slinkit's own markdown-it does beyond Eleventy's. The preset turns each on. */
export interface MarkdownFeatures {
  /** Reads `[^note]` and `^[inline notes]`. */
  footnotes?: boolean;
  /** Gives headings below the first level an `id`. With `link`, each also links to itself. */
  anchors?: boolean | "link";
  /** Marks up fenced code with Prism's class names. */
  highlight?: boolean;
}

/** The Markdown engine: markdown-it with raw HTML on, and indented code blocks off. */
export async function createMarkdown(registry: Registry): Promise<Engine> {
  const own = registry.libraries.get("md");
  const library = own ?? new MarkdownIt({ html: true });
  if (registry.markdownHighlighter) library.set?.({ highlight: registry.markdownHighlighter });
  library.disable?.("code");
  await amendLibrary(registry, { language: "md", library });
  if (!own) await addFeatures(library, registry.markdownFeatures);
  const method = (source: Source): string => source.inline ? "renderInline" : "render";

  // Plugins keep their state in the environment, so each render needs a new one.
  if (!own && !registry.libraryAmendments.some(({ language }) => language === "md")) {
    return { compile: (source) => () => library[method(source)](source.text, {}) };
  }
  const left = new WeakMap<Data, string[]>();
  return {
    compile: (source) => async (data) => {
      const environment = { ...data };
      for (const key of left.get(data) ?? []) delete environment[key];
      if (!own) { for (const key of PARSER_STATE) delete environment[key]; }
      const before = new Set([...Object.keys(environment), ...PARSER_STATE]);
      const html = await library[method(source)](source.text, environment);
      // What a plugin leaves there, such as a list of headings, is for the layouts to read.
      const added = Object.keys(environment).filter((key) => !before.has(key));
      for (const key of added) data[key] = environment[key];
      left.set(data, added);
      return html;
    },
  };
}

/** Adds each feature that the site has not brought its own plugin for. */
async function addFeatures(
  library: MarkdownIt,
  { footnotes, anchors, highlight }: MarkdownFeatures,
): Promise<void> {
  const has = (ruler: object, rule: string): boolean => (ruler as Data).__find__(rule) >= 0;
  if (footnotes && !has(library.inline.ruler, "footnote_ref")) {
    const amended = { ...library.renderer.rules };
    library.use((await import("markdown-it-footnote")).default);
    Object.assign(library.renderer.rules, amended);
  }
  if (anchors && !has(library.core.ruler, "anchor")) {
    library.use(headingAnchors, { link: anchors === "link" });
  }
  if (highlight && !library.options.highlight) library.set({ highlight: createHighlighter() });
}
