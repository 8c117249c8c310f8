import { type Config, type Data, pure, SiteError } from "../../plugin_api/mod.ts";
import { slugifyWith } from "./slug_filter.ts";

/** Which elements get an id, and how it is made. */
export interface IdAttributeOptions {
  /** The elements to look at. Default: headings, and whatever has an id. */
  selector?: string;
  /** Makes an id from an element's text. Default: the `slugify` filter. */
  slugify?: (text: string) => string;
  /** Whether `&amp;` and the like are decoded first. Default: true. */
  decodeEntities?: boolean;
  /** Whether an id that the author wrote twice is an error. Default: `error`. */
  checkDuplicates?: "error" | false;
  /** Leaves a page alone by returning false. */
  filter?: (context: { page: Data }) => boolean;
}

interface Element {
  attrs?: Record<string, string>;
  content?: (Element | string)[];
}

const LEAVE_OUT = ["eleventy:id-ignore", "buildawesome:id-ignore"];

/** Gives each heading that has no id one made from its text. */
export function idAttribute(config: Config, options: IdAttributeOptions = {}): void {
  const { selector = "[id],h1,h2,h3,h4,h5,h6", decodeEntities = true, filter } = options;
  const strict = (options.checkDuplicates ?? "error") === "error";

  async function addIds(tree: Data): Promise<void> {
    const { default: toMatcher } = await import("posthtml-match-helper");
    const decode = decodeEntities ? (await import("entities/decode")).decodeHTML : String;
    const slugify = options.slugify ?? slugifyWith(await config.builtInSlugify());
    const uses = new Map<string, number>();
    const made = new Map<string, Element>();
    const use = (id: string): string => {
      uses.set(id, (uses.get(id) ?? 0) + 1);
      return uses.get(id) === 1 ? id : `${id}-${uses.get(id)}`;
    };
    const assign = (element: Element, id: string): void => {
      element.attrs = { ...element.attrs, id };
      made.set(id, element);
    };

    tree.match(toMatcher(selector), (element: Element) => {
      const written = element.attrs?.id;
      if (!written) {
        if (element.content) assign(element, use(slugify(decode(textOf(element)))));
        return element;
      }
      const next = use(written);
      // When ids clash, the one that the author wrote stays and the generated one is renamed.
      const earlier = next !== written && made.get(written);
      made.delete(written);
      if (earlier) assign(earlier, next);
      else if (next !== written && strict) throw duplicate(written);
      return element;
    });
  }

  config.htmlTransformer.addPosthtmlPlugin(
    "html",
    pure((context: { page: Data }) => filter?.(context) === false ? () => {} : addIds, {
      values: [options],
    }),
    { name: "11ty/eleventy/id-attribute" },
  );
}

function textOf(node: Element | string): string {
  if (typeof node === "string") return node;
  if (!Array.isArray(node?.content)) return "";
  const mark = LEAVE_OUT.find((name) => node.attrs?.[name] !== undefined);
  if (!mark) return node.content.map(textOf).join("");
  delete node.attrs![mark];
  return "";
}

function duplicate(id: string): SiteError {
  return new SiteError(`Two elements of the page have id="${id}".`, {
    hint: "Rename one, or give the id attribute plugin the option `checkDuplicates: false`.",
  });
}
