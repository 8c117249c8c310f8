import postcss, { type AtRule, type Rule } from "postcss";
import selectorParser, { type Node, type Selector } from "postcss-selector-parser";

/**
 * Confines a sheet to the container `id`: `p` becomes `[data-page="id"] p`. `&` and `:scope` are
 * the container, and `:global(…)` at the start of a selector stands outside it. Without an id the
 * sheet stays global, and the container is the root element.
 */
export function scopeCss(css: string, id: string | undefined): string {
  const container = id === undefined ? ":root" : `[data-page="${escapeString(id)}"]`;
  const root = postcss.parse(css);
  root.walkRules((rule) => {
    if (isKeyframe(rule)) return;
    const confine = id !== undefined && !hasOwnScope(rule);
    rule.selector = selectorParser((list) => {
      list.each((selector) => {
        if (hasOwnScope(rule)) unwrapGlobals(selector);
        else scopeSelector(selector, { container, confine });
      });
    }).processSync(rule.selector);
  });
  return root.toString();
}

function scopeSelector(
  selector: Selector,
  { container, confine }: { container: string; confine: boolean },
): void {
  let named = false;
  selector.walk((node) => {
    if (node.type !== "nesting" && !isPseudo(node, ":scope")) return;
    node.replaceWith(verbatim(node.spaces.before + container + node.spaces.after));
    named = true;
  });
  const start = firstLocalCompound(selector);
  if (confine && !named && start) {
    const before = start.spaces.before;
    start.spaces.before = "";
    selector.insertBefore(start, verbatim(`${before}${container} `));
  }
  unwrapGlobals(selector);
}

/** The first node of the first compound that doesn't begin with `:global(…)`. */
function firstLocalCompound({ nodes }: Selector): Node | undefined {
  return nodes.find((node, index) =>
    index === 0
      ? !isPseudo(node, ":global")
      : nodes[index - 1]!.type === "combinator" && !isPseudo(node, ":global")
  );
}

function unwrapGlobals(selector: Selector): void {
  selector.walkPseudos((node) => {
    if (node.value !== ":global") return;
    const inner = node.nodes.map((it) => String(it).trim());
    const text = inner.length === 1 ? inner[0] : `:is(${inner.join(",")})`;
    node.replaceWith(verbatim(node.spaces.before + text + node.spaces.after));
  });
}

function isPseudo(node: Node, name: string): boolean {
  return node.type === "pseudo" && node.value === name;
}

function verbatim(value: string): Selector["nodes"][number] {
  return selectorParser.string({ value });
}

function isKeyframe({ parent }: Rule): boolean {
  return parent?.type === "atrule" && /keyframes$/i.test((parent as AtRule).name);
}

/** Whether `&` and `:scope` already mean something here: in a nested rule, or inside `@scope`. */
function hasOwnScope(rule: Rule): boolean {
  for (let node: postcss.Node | undefined = rule.parent; node; node = node.parent) {
    if (node.type === "rule" || node.type === "atrule" && (node as AtRule).name === "scope") {
      return true;
    }
  }
  return false;
}

function escapeString(text: string): string {
  return text.replace(/["\\]/g, "\\$&")
    .replace(/[\p{Cc}<]/gu, (it) => `\\${it.charCodeAt(0).toString(16)} `);
}
