/** What Slinkit's own markdown-it does beyond Eleventy's. The preset turns each on. */
export interface MarkdownFeatures {
  /** Reads `[^note]` and `^[inline notes]`. */
  footnotes?: boolean;
  /** Gives headings below the first level an `id`. With `link`, each also links to itself. */
  anchors?: boolean | "link";
  /** Marks up fenced code with Prism's class names. */
  highlight?: boolean;
}
