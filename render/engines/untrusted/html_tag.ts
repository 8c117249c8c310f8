import type { Loose } from "../../base/data.ts";
import { escapeHtml } from "../../base/escape_html.ts";
import { asEntities } from "./masks.ts";
import { currentUntrusted } from "./untrusted.ts";

/** HTML that is safe to print as it is. */
export class Markup extends String {
  /** Hono's JSX prints a value that has this flag without escaping it. */
  readonly isEscaped = true;

  /** Returns the HTML. Handlebars prints a value that has this method without escaping it. */
  toHTML(): string {
    return this.toString();
  }
}

// Extending `String` makes V8 keep `String.prototype` as a hash table, and calls such as `charCodeAt`
// then take several times as long in the whole thread. Enumerating an instance undoes that for good.
for (const _ in new Markup()) break;

/** The type of the `html` tag. */
export interface HtmlTag {
  (strings: TemplateStringsArray, ...values: unknown[]): Markup;
  /** Marks a string as HTML that you trust, such as `content` or the body of a paired shortcode. */
  raw(markup: string): Markup;
}

/**
 * Builds HTML from a template literal, and escapes each value for an element's text or a quoted
 * attribute. Results of `html` are kept as they are, lists are joined, and `null`, `undefined` and
 * `false` print nothing.
 */
export const html: HtmlTag = Object.assign(
  (strings: TemplateStringsArray, ...values: unknown[]): Markup =>
    new Markup(strings.reduce((all, part, index) => all + toHtml(values[index - 1]) + part)),
  { raw: (markup: string): Markup => new Markup(markup) },
);

/** Whether a value is a result of the `html` tag, which may come from another copy of Slinkit. */
export function isMarkup(value: Loose): value is Markup {
  return value instanceof String && "toHTML" in value;
}

function toHtml(value: Loose): string {
  if (value === undefined || value === null || value === false) return "";
  if (Array.isArray(value)) return value.map(toHtml).join("");
  if (value instanceof Promise) {
    throw new TypeError("The html tag was given a promise. Put `await` before that value.");
  }
  // The `raw` and `safe` filters return `String` objects too.
  if (value instanceof String) return String(value);
  // In a request, the result may go through Markdown next, so its syntax is escaped as well.
  return currentUntrusted() ? asEntities(String(value)) : escapeHtml(String(value));
}
