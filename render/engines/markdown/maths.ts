import type MarkdownIt from "markdown-it";
import { once } from "../../base/memo.ts";
import { runPackageScript } from "./package_script.ts";
import type { StateBlock, StateInline } from "./syntax/token.ts";

/** Where a render's environment lists the formulas that could not be read. */
export const BAD_FORMULAS = Symbol("bad formulas");

/** A render's environment, with that list. */
export interface MathsNotes {
  [BAD_FORMULAS]?: { formula: string; reason: string }[];
}

const DISPLAY = /\$\$((?:\\.|[^\\$]|\$(?!\$))+)\$\$/sy;

/** GitHub's form for a formula that holds Markdown's own signs. */
const QUOTED = /\$`([^`]+)`\$/y;

/** A price has a space before its next dollar sign, a digit after it, or a letter as in `US$`. */
const INLINE = /(?<![a-zA-Z\d$])\$(?!\s)((?:\\.|[^\\$`])+)(?<!\s)\$(?![\d$])/sy;

/** A markdown-it plugin that renders TeX as MathML. Temml is loaded for the first formula. */
export function maths(library: MarkdownIt): void {
  const temml = once(() => runPackageScript("temml/dist/temml.cjs"));

  function render(formula: string, displayMode: boolean, notes: MathsNotes = {}): string {
    try {
      return temml().renderToString(formula, { displayMode, throwOnError: true });
    } catch (error) {
      if ((error as Error).name !== "ParseError") throw error;
      const reason = (error as Error).message.replace(/ at (position|end of).*/s, "").trim();
      (notes[BAD_FORMULAS] ??= []).push({ formula, reason });
      const sign = displayMode ? "$$" : "$";
      return library.utils.escapeHtml(sign + formula + sign);
    }
  }

  library.inline.ruler.after("escape", "maths", readInline);
  library.block.ruler.before("fence", "maths_block", readBlock, {
    alt: ["paragraph", "reference", "blockquote", "list"],
  });
  const { rules } = library.renderer;
  rules.maths = (tokens, index, _, notes) =>
    render(tokens[index]!.content, tokens[index]!.markup === "$$", notes);
  rules.maths_block = (tokens, index, _, notes) =>
    `<p class="maths">${render(tokens[index]!.content.trim(), true, notes)}</p>\n`;
  const fence = rules.fence!;
  rules.fence = (tokens, index, ...rest) =>
    (tokens[index]!.info.trim() === "math" ? rules.maths_block! : fence)(tokens, index, ...rest);
}

function readInline(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "$") return false;
  for (const form of [DISPLAY, QUOTED, INLINE]) {
    form.lastIndex = state.pos;
    const [whole, formula] = form.exec(state.src) ?? [];
    if (!formula?.trim() || form.lastIndex > state.posMax) continue;
    if (form !== QUOTED && isProse(formula)) return false;
    const markup = form === DISPLAY ? "$$" : "$";
    if (!silent) Object.assign(state.push("maths", "math", 0), { content: formula, markup });
    state.pos += whole!.length;
    return true;
  }
  return false;
}

/** What lies between the signs of `5 $/10 $`, `$5 or 6$`, `$$ or $$$` and `${a}/${b}`. */
function isProse(text: string): boolean {
  return /^[\d.,]+[kKM]?,? +\p{L}{2,}[^\\^_=]*$|^ \p{L}+ $|^[,.;:/)]|[^\\^_][/:(–—-]$|\]\(|<\/\w/u
    .test(text) || /^\{.*\}$/s.test(text) && !/[\\^_]/.test(text);
}

/** A block, so that a line of the formula may start as a list or a heading does. */
function readBlock(state: StateBlock, first: number, limit: number, silent: boolean): boolean {
  const lineAt = (line: number): string =>
    state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]).trimEnd();
  if (state.src[state.bMarks[first]! + state.tShift[first]!] !== "$") return false;
  if (!lineAt(first).startsWith("$$")) return false;
  const lines = [lineAt(first).slice(2)];
  while (!lines.at(-1)!.includes("$$")) {
    const next = first + lines.length;
    // Only a sign that has a line to itself is surely no price, and may hold empty lines.
    const isOver = state.isEmpty(next) ? lines[0] !== "" : state.sCount[next]! < state.blkIndent;
    if (next >= limit || isOver || /^(```|~~~)/.test(lineAt(next))) return false;
    lines.push(lineAt(next));
  }
  const text = lines.join("\n");
  if (text.indexOf("$$") !== text.length - 2 || !text.slice(0, -2).trim()) return false;
  if (silent) return true;
  state.line = first + lines.length;
  const content = text.slice(0, -2);
  Object.assign(state.push("maths_block", "math", 0), { content, map: [first, state.line] });
  return true;
}
