import type MarkdownIt from "markdown-it";
import type { Data } from "../../base/data.ts";
import type { MarkdownFeatures } from "../../registry/markdown_features.ts";
import { headingAnchors } from "./heading_anchors.ts";
import { createHighlighter } from "./highlight.ts";
import { runPackageScript } from "./package_script.ts";

/** markdown-it as Eleventy sets it up: with raw HTML on, and indented code blocks off. */
export function createLibrary(): MarkdownIt {
  const Library: typeof MarkdownIt = runPackageScript("markdown-it/dist/markdown-it.js");
  return new Library({ html: true }).disable("code");
}

/** Adds each feature that the site has not brought its own plugin for. */
export async function addFeatures(
  library: MarkdownIt,
  { footnotes, anchors, highlight }: MarkdownFeatures,
): Promise<MarkdownIt> {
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
  return library;
}
