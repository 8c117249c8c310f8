import type { Callback, Data } from "../../base/data.ts";
import { mapUrls } from "../../base/html_urls.ts";
import { holdsMetaUrl, mapCss, STYLE_ATTRIBUTE } from "../../base/rewrite_urls.ts";

/** Where the URL transforms look, which is where Eleventy's do. No URL may be changed twice. */
const ALREADY_SEEN: Record<string, RegExp> = {
  href: /^(a|area|base|link)$/,
  src: /^(audio|embed|iframe|img|input|script|source|track|video)$/,
  srcset: /^(img|source)$/,
  poster: /^video$/,
  data: /^object$/,
  action: /^form$/,
};

/** A PostHTML plugin for the other URLs of a page: in SVG, CSS, `<meta>` and lazy images. */
export function moreUrls(change: (url: string) => string): Callback {
  function changed(tag: string, written: string, attrs: Data): string {
    const value = attrs[written];
    if (
      typeof value !== "string" ||
      Object.hasOwn(ALREADY_SEEN, written) && ALREADY_SEEN[written]!.test(tag)
    ) {
      return value;
    }
    const name = written.toLowerCase().replace(/^xlink:|^data-(?=src$|srcset$|poster$)/, "");
    if (STYLE_ATTRIBUTE.test(name)) return mapCss(value, change);
    const tagName = tag.toLowerCase();
    const isUrl = name === "action" && tagName === "form" || name === "background" ||
      name === "content" && tagName === "meta" &&
        Object.entries(attrs).some(([name, value]) => holdsMetaUrl({ name, value }));
    return isUrl ? change(value) : mapUrls({ tagName }, { name, value }, change);
  }

  return (tree) =>
    tree.walk((node: Data) => {
      const { tag, attrs = {}, content } = node;
      if (typeof tag !== "string") return node;
      for (const name of Object.keys(attrs)) attrs[name] = changed(tag, name, attrs);
      if (tag.toLowerCase() === "style" && content) {
        node.content = [mapCss(content.join(""), change)];
      }
      return node;
    });
}
