/** The HTML standard's rules for when a browser does not nest elements the way they are written. */

const HEADINGS = "h1 h2 h3 h4 h5 h6";

/** By trait, the elements that have it. */
const TRAITS = {
  /** It has no end tag. */
  isVoid: "area base br col embed hr img input link meta param source track wbr",
  /** Its content is text, whatever that looks like. */
  isRaw: "iframe noembed noframes noscript script style textarea title",
  /** A browser moves text out of it. */
  refusesText: "colgroup head table tbody tfoot thead tr",
  /** It has parsing rules of its own, too rare to be worth following. */
  isOdd: "basefont bgsound body frame frameset head html image keygen listing nobr plaintext xmp",
  isHeading: HEADINGS,
  closesP: `${HEADINGS} address article aside blockquote center dd details dialog dir div dl dt ` +
    "fieldset figcaption figure footer form header hgroup hr li main menu nav ol p pre search " +
    "section summary table ul",
  closesItself: "a button form",
  startsForeign: "math svg",
  /** It closes SVG or MathML around it. */
  leavesForeign: `${HEADINGS} b big blockquote body br center code dd div dl dt em embed font ` +
    "head hr i img li listing menu meta nobr ol p pre ruby s small span strike strong sub sup " +
    "table tt u ul var",
  /** In SVG or MathML, HTML starts again inside it. */
  resumesHtml: "annotation-xml desc foreignobject mi mn mo ms mtext title",
};

/** The only children that some elements keep. */
const CHILDREN = {
  "head": "base link meta noscript script style template title",
  "table": "caption colgroup tbody tfoot thead tr",
  "tbody tfoot thead": "tr",
  "tr": "td th",
  "colgroup": "col",
  "select": "optgroup option",
  "optgroup": "option",
  "option": "",
};

/** The only parents under which some elements close nothing. */
const PARENTS = {
  "caption colgroup tbody tfoot thead": "table",
  "tr": "table tbody tfoot thead",
  "td th": "tr",
  "col": "colgroup",
  "li": "menu ol ul",
  "dd dt": "dl",
  "rb rp rt rtc": "ruby",
  "optgroup": "select",
  "option": "datalist optgroup select",
};

/** All that the rules say of one element. */
export type Rules = Record<keyof typeof TRAITS, boolean> & {
  name: string;
  children?: string[];
  parents?: string[];
};

function gather(name: string): Rules {
  const names = (list: string): boolean => list.split(" ").includes(name);
  const lookUp = (table: Record<string, string>): string[] | undefined =>
    Object.entries(table).find(([list]) => names(list))?.[1].split(" ");
  const traits = Object.entries(TRAITS).map(([trait, list]) => [trait, names(list)]);
  return {
    ...Object.fromEntries(traits),
    name,
    children: lookUp(CHILDREN),
    parents: lookUp(PARENTS),
  };
}

/** How many names' rules are kept. A page can make up any number of names. */
const MAX_KEPT = 1000;
const kept = new Map<string, Rules>();

/** The rules for a tag name, in any case. */
export function rulesOf(written: string): Rules {
  const known = kept.get(written);
  if (known) return known;
  if (kept.size >= MAX_KEPT) kept.clear();
  return kept.set(written, gather(written.toLowerCase())).get(written)!;
}

/** Whether an HTML start tag surely just opens a child of the last of the `open` elements. */
export function nestsInHtml(element: Rules, open: readonly Rules[]): boolean {
  const parent = open[open.length - 1]!;
  if (element.isOdd || element.isHeading && parent.isHeading) return false;
  if (element.closesP && isOpen("p", open)) return false;
  if (element.closesItself && isOpen(element.name, open)) return false;
  if (parent.children?.includes(element.name) === false) return false;
  // A list of terms may have them in groups.
  const isGroup = parent.name === "div" && open[open.length - 2]?.name === "dl";
  return element.parents?.includes(isGroup ? "dl" : parent.name) !== false;
}

/** The same, inside SVG or MathML. */
export function nestsInForeign(element: Rules, open: readonly Rules[]): boolean {
  return !element.leavesForeign && !open[open.length - 1]!.resumesHtml;
}

/** Whether an element of this name is among the open ones. */
export function isOpen(name: string, open: readonly Rules[]): boolean {
  for (const element of open) if (element.name === name) return true;
  return false;
}
