import selectorParser, { type Node, type Selector } from "postcss-selector-parser";

const ROOT_PSEUDO = /^(:root|:active-view-transition(-type)?|::view-transition(-[\w-]+)?)$/i;
const ALTERNATIVES = /^:(is|where)$/i;

/** Where a selector's elements are: in the container or it itself, or possibly anywhere. */
export type Reach = "inside" | "outside";

/** How to scope a selector. */
export interface Scoping {
  /** The selector of the container. */
  container: string;
  /** False for a global sheet, in which only `&`, `:scope` and `:global(…)` are rewritten. */
  confine: boolean;
}

/** Scopes a selector that stands in no other rule, and in no `@scope`. */
export function scopeTopSelector(selector: Selector, { container, confine }: Scoping): Reach {
  let named = false;
  selector.walk((node) => {
    if (!namesParent(node)) return;
    node.replaceWith(verbatim(node.spaces.before + container + node.spaces.after));
    named = true;
  });
  const compounds = compoundsOf(selector);
  const afterRoot = compounds.findLastIndex(isRoot) + 1;
  const start = selector.first?.type === "combinator"
    ? selector.first
    : compounds.slice(afterRoot).find((it) => !isGlobal(it[0]))?.[0];
  if (confine && !named && start) {
    const isChildOfRoot = start === compounds[afterRoot]?.[0] && start.prev()?.value?.trim();
    // The container is seldom the body's own child, so it can't be put between the two.
    if (afterRoot > 0 && isChildOfRoot) demand(selector, `:is(${container},${container} *)`);
    else {
      const before = start.spaces.before;
      start.spaces.before = "";
      selector.insertBefore(start as Selector["first"], verbatim(`${before}${container} `));
    }
  }
  unwrapGlobals(selector);
  return named || start ? "inside" : "outside";
}

/** Scopes a selector in which `&` and `:scope` stand for elements with the reach `parent`. */
export function scopeInnerSelector(
  selector: Selector,
  { container, confine, parent }: Scoping & { parent: Reach },
): Reach {
  const subject = compoundsOf(selector).at(-1) ?? [];
  let reach: Reach = "inside";
  if (subject.some(namesParent) || isParentAlone(subject)) reach = parent;
  else if (isRoot(subject) || parent === "outside" && isGlobal(subject[0])) reach = "outside";
  else if (confine && parent === "outside") demand(selector, `:is(${container},${container} *)`);
  else if (confine && mayLeaveParent(selector)) {
    demand(selector, `:where(${container},${container} *)`);
  }
  // Written out with no :is(), the parent's whole selector would have to match inside the :has().
  selector.walkNesting((node) => {
    if (node.parent?.parent?.value === ":has") node.value = ":is(&)" as "&";
  });
  unwrapGlobals(selector);
  return reach;
}

/** The runs of simple selectors between the combinators. */
function compoundsOf({ nodes }: Selector): Node[][] {
  const compounds: Node[][] = [[]];
  for (const node of nodes) {
    if (node.type === "combinator") compounds.push([]);
    else if (node.type !== "comment") compounds.at(-1)!.push(node);
  }
  return compounds.filter((compound) => compound.length > 0);
}

/** Whether a compound names `html`, `body` or a part of a view transition: no container has any. */
function isRoot(compound: Node[]): boolean {
  return compound.some((node) =>
    node.type === "tag" && /^(html|body)$/i.test(node.value) ||
    node.type === "pseudo" && ROOT_PSEUDO.test(node.value) ||
    everyAlternative(node, (it) => isRoot(it) || it[0]?.value === ":host")
  );
}

/** `:where(&)` and the like. */
function isParentAlone(compound: Node[]): boolean {
  return compound.some((node) => everyAlternative(node, (it) => it.some(namesParent)));
}

/** Whether a node is `:is(…)` or `:where(…)`, and the last compound of each choice passes a test. */
function everyAlternative(node: Node, test: (compound: Node[]) => boolean): boolean {
  return node.type === "pseudo" && ALTERNATIVES.test(node.value) && node.nodes.length > 0 &&
    node.nodes.every((choice) => test(compoundsOf(choice).at(-1) ?? []));
}

/** `:not(&)` and `div:has(&)` select what is not in the parent. */
function mayLeaveParent(selector: Selector): boolean {
  let mentions = false;
  selector.walkNesting(() => void (mentions = true));
  return mentions && !selector.nodes.some(namesParent);
}

/** Adds a condition to the element that a selector styles, before any pseudo-element. */
function demand(selector: Selector, condition: string): void {
  const subject = compoundsOf(selector).at(-1);
  if (!subject) return;
  const part = subject.find(selectorParser.isPseudoElement) as Selector["first"] | undefined;
  const last = subject.at(-1) as Selector["last"];
  if (part) selector.insertBefore(part, verbatim(part.spaces.before + condition));
  else selector.insertAfter(last, verbatim(condition + last.spaces.after));
  if (part) part.spaces.before = "";
  else last.spaces.after = "";
}

function unwrapGlobals(selector: Selector): void {
  selector.walkPseudos((node) => {
    if (!isGlobal(node)) return;
    const inner = node.nodes.map((it) => String(it).trim());
    const text = inner.length === 1 ? inner[0] : `:is(${inner.join(",")})`;
    node.replaceWith(verbatim(node.spaces.before + text + node.spaces.after));
  });
}

function namesParent(node: Node): boolean {
  return node.type === "nesting" || node.type === "pseudo" && node.value === ":scope";
}

function isGlobal(node: Node | undefined): boolean {
  return node?.type === "pseudo" && node.value === ":global";
}

function verbatim(value: string): Selector["nodes"][number] {
  return selectorParser.string({ value });
}
