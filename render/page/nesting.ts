/** The HTML standard's rules for when a browser does not nest elements the way they are written. */

const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

/** Elements that have no end tag. */
export const VOID = names("area base br col embed hr img input link meta param source track wbr");

/** Elements whose content is text, whatever it looks like. */
export const RAW_TEXT = names("iframe noembed noframes noscript script style textarea title");

/** Elements that leave the head open. */
export const IN_HEAD = names("base link meta noscript script style template title");

/** Elements out of which a browser moves text. */
export const WITHOUT_TEXT = names("colgroup head table tbody tfoot thead tr");

const HEADINGS = "h1 h2 h3 h4 h5 h6";

const CLOSES_P = names(
  `${HEADINGS} address article aside blockquote center dd details dialog dir div dl dt fieldset ` +
    "figcaption figure footer form header hgroup hr li main menu nav ol p pre search section " +
    "summary table ul",
);

/** Elements that close SVG or MathML around them. */
const LEAVES_FOREIGN = names(
  `${HEADINGS} b big blockquote body br center code dd div dl dt em embed font head hr i img li ` +
    "listing menu meta nobr ol p pre ruby s small span strike strong sub sup table tt u ul var",
);

/** SVG and MathML elements inside which HTML starts again. */
const RESUMES_HTML = names("annotation-xml desc foreignobject mi mn mo ms mtext title");

/** Elements with parsing rules of their own, too rare to be worth following. */
const ODD = names(
  "basefont bgsound body frame frameset head html image keygen listing nobr plaintext xmp",
);

const NOT_IN_ITSELF = names("a button form");

const CHILDREN = new Map(
  Object.entries({
    table: "caption colgroup tbody tfoot thead tr",
    thead: "tr",
    tbody: "tr",
    tfoot: "tr",
    tr: "td th",
    colgroup: "col",
    select: "optgroup option",
    optgroup: "option",
    option: "",
  }).map(([parent, children]) => [parent, names(children)]),
);

const PARENTS = new Map(
  [
    ["caption colgroup tbody tfoot thead", "table"],
    ["tr", "table tbody tfoot thead"],
    ["td th", "tr"],
    ["col", "colgroup"],
    ["li", "menu ol ul"],
    ["dd dt", "dl"],
    ["rb rp rt rtc", "ruby"],
    ["optgroup", "select"],
    ["option", "datalist optgroup select"],
  ].flatMap(([children, parents]) =>
    [...names(children!)].map((it) => [it, names(parents!)] as const)
  ),
);

const HEADING = names(HEADINGS);

/** Whether an HTML start tag surely just opens a child of the last of the `open` elements. */
export function nestsInHtml(name: string, open: readonly string[]): boolean {
  const parent = open[open.length - 1]!;
  if (ODD.has(name) || HEADING.has(name) && HEADING.has(parent)) return false;
  if (CLOSES_P.has(name) && open.includes("p")) return false;
  if (NOT_IN_ITSELF.has(name) && open.includes(name)) return false;
  const isTerm = (name === "dt" || name === "dd") && parent === "div" && open.at(-2) === "dl";
  return isTerm ||
    CHILDREN.get(parent)?.has(name) !== false && PARENTS.get(name)?.has(parent) !== false;
}

/** The same, inside SVG or MathML. */
export function nestsInForeign(name: string, open: readonly string[]): boolean {
  return !LEAVES_FOREIGN.has(name) && !RESUMES_HTML.has(open[open.length - 1]!);
}
