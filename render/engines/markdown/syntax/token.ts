import type MarkdownIt from "markdown-it";

/** One piece of parsed Markdown. */
export type Token = ReturnType<MarkdownIt["parse"]>[number];

/** What a rule within a paragraph is given. */
export type StateInline = InstanceType<MarkdownIt["inline"]["State"]>;

/** What a rule for blocks is given. */
export type StateBlock = InstanceType<MarkdownIt["block"]["State"]>;

/** What some inline tokens say, without their markup. */
export function wordsOf(tokens: Token[]): string {
  return tokens.filter(({ type }) => /^(text|code_inline|maths)$/.test(type))
    .map(({ content }) => content).join("");
}
