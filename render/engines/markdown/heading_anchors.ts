import type MarkdownIt from "markdown-it";

type Token = ReturnType<MarkdownIt["parse"]>[number];

/** A markdown-it plugin that gives each heading below the first level an `id` from its text. */
export function headingAnchors(library: MarkdownIt, { link }: { link: boolean }): void {
  library.core.ruler.push("heading_anchors", ({ tokens, Token }) => {
    const taken = new Set<string | null>();
    for (const token of tokens) if (token.attrs) taken.add(token.attrGet("id"));
    const repeats = new Map<string, number>();

    for (let index = 0; index < tokens.length; index++) {
      const heading = tokens[index]!;
      if (heading.type !== "heading_open" || heading.tag === "h1") continue;
      const words = tokens[index + 1]!.children ?? [];
      let id = heading.attrGet("id");
      if (id === null) {
        const slug = id = slugOf(words);
        while (taken.has(id)) {
          repeats.set(slug, (repeats.get(slug) ?? 0) + 1);
          id = `${slug}-${repeats.get(slug)}`;
        }
        taken.add(id);
        heading.attrSet("id", id);
      }
      // One link can't hold another.
      if (!link || words.some(({ type }) => /^(link_open|footnote_ref)$/.test(type))) continue;
      const open = new Token("link_open", "a", 1);
      open.attrs = [["class", "heading-anchor"], ["href", `#${id}`]];
      words.unshift(open);
      words.push(new Token("link_close", "a", -1));
    }
  });
}

/** As GitHub makes them, so that links in a file work in both places. Any script is kept. */
function slugOf(words: Token[]): string {
  const text = words.filter(({ type }) => type === "text" || type === "code_inline")
    .map(({ content }) => content).join("");
  const slug = text.trim().normalize().toLowerCase().replace(/[^\p{L}\p{M}\p{N}\s_-]/gu, "");
  return slug.replace(/\s/g, "-") || "section";
}
