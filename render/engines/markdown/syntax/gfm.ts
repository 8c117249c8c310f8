import type MarkdownIt from "markdown-it";
import type { StateInline } from "./token.ts";

const TILDE = 0x7e;

/** What stands for a lone tilde among the delimiters, so that it pairs with no double one. */
const LONE_TILDE = -TILDE;

/** A markdown-it plugin for where GitHub differs on tables and struck text. */
export function gfm(library: MarkdownIt): void {
  library.inline.ruler.before("strikethrough", "lone_tilde", readTildes);
  library.inline.ruler2.before("strikethrough", "lone_tilde", (state) => {
    for (const list of [state.delimiters, ...state.tokens_meta.map((it) => it?.delimiters ?? [])]) {
      for (const { marker, token, end } of list) {
        if (marker !== LONE_TILDE || end < 0) continue;
        const struck = { tag: "s", markup: "~", content: "" };
        Object.assign(state.tokens[token]!, struck, { type: "s_open", nesting: 1 });
        Object.assign(state.tokens[list[end]!.token]!, struck, { type: "s_close", nesting: -1 });
      }
    }
    return false;
  });
  library.core.ruler.push("gfm_markup", ({ tokens }) => {
    for (const { tag, attrs, children } of tokens) {
      for (const child of children ?? []) if (child.tag === "s") child.tag = "del";
      const align = (tag === "th" || tag === "td") && attrs?.[0]?.[1].match(/^text-align:(\w+)$/);
      if (align) attrs![0] = ["align", align[1]!];
    }
  });
}

/** One tilde may strike text, two are markdown-it's to read, and more are text. */
function readTildes(state: StateInline, silent: boolean): boolean {
  if (silent || state.src.charCodeAt(state.pos) !== TILDE) return false;
  const { length, can_open: open, can_close: close } = state.scanDelims(state.pos, true);
  if (length === 2) return false;
  state.push("text", "", 0).content = "~".repeat(length);
  const token = state.tokens.length - 1;
  if (length === 1) {
    state.delimiters.push({ marker: LONE_TILDE, length: 0, token, end: -1, open, close });
  }
  state.pos += length;
  return true;
}
