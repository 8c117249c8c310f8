import type MarkdownIt from "markdown-it";
import type { Token } from "./syntax/token.ts";

/** One sign of each pair that opens or closes a tag in Liquid, Nunjucks, Handlebars or EJS. */
const DELIMITER = /\{(?=[{%#])|(?<=#)\}|(?<=<)%|%(?=>)/g;

/** Unicode keeps this character for a program's own use, so no text has it. */
const LABEL = /\uFFFE(\d+)\uFFFE/g;

/** Where a template language would find a delimiter that Markdown has a use for, as offsets. */
export interface Delimiters {
  /** In fences, code spans and formulas. */
  inCode: number[];
  /** Those of a heading's `{#id}`, which Nunjucks takes for a comment. */
  inIds: number[];
}

/** Inline tokens have no position, so each delimiter is labelled, and then looked for in them. */
export function findDelimiters(text: string, library: MarkdownIt): Delimiters {
  const found: Delimiters = { inCode: [], inIds: [] };
  const labelled = text.replace(DELIMITER, (sign, offset) => `${sign}\uFFFE${offset}\uFFFE`);
  const labelsIn = (part: string): number[] => [...part.matchAll(LABEL)].map((it) => Number(it[1]));

  function search(tokens: Token[]): void {
    for (const [index, { type, content, info, children }] of tokens.entries()) {
      // In `${{ low }}+${{ high }}` the signs are prices, once the variables are printed.
      const isCode = /^(fence|code_block|code_inline|maths_block)$/.test(type) ||
        type === "maths" && !/^\{\uFFFE/.test(content);
      if (isCode) found.inCode.push(...labelsIn(info + content));
      if (tokens[index - 1]?.type === "heading_open") {
        found.inIds.push(
          ...labelsIn(/\{\uFFFE\d+\uFFFE#[^\s{}#][^{}#]*\}$/.exec(content)?.[0] ?? ""),
        );
      }
      if (children) search(children);
    }
  }
  search(library.parse(labelled, {}));
  return found;
}
