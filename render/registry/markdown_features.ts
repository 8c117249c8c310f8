/** What Slinkit's own markdown-it does beyond Eleventy's. */
export interface MarkdownFeatures {
  /** Reads `[^note]` and `^[inline notes]`. The preset turns it on. */
  footnotes?: boolean;
  /** Gives headings an `id`, or reads `{#id}`. With `link`, each links to itself. On in the preset. */
  anchors?: boolean | "link";
  /** The highest level of heading that gets an `id` from its text. Default: 2. */
  anchorLevel?: number;
  /** Marks up fenced code with Prism's class names. The preset turns it on. */
  highlight?: boolean;
  /** Reads `- [ ]` and `- [x]` as checkboxes. The preset turns it on. */
  taskLists?: boolean;
  /** Reads `> [!NOTE]` and its kin. An object gives their titles, by kind. On in the preset. */
  alerts?: boolean | Record<string, string>;
  /** Keeps code spans and entities in an image's description. The preset turns it on. */
  fullDescriptions?: boolean;
  /** Keeps the template language out of code. The preset's `warn` reports what it takes there. */
  literalCode?: boolean | "warn";
  /** Renders `$…$`, `$$…$$` and `math` fences as MathML. The preset's `warn` reports spoiled ones. */
  maths?: boolean | "warn";
  /** Links bare URLs and email addresses. Default: false. */
  linkify?: boolean;
  /** Writes `<del>` and `align` as GitHub does, and reads `~text~` as struck. Default: false. */
  gfm?: boolean;
  /** Reads lines that are indented by four spaces as code. Default: false. */
  indentedCode?: boolean;
}
