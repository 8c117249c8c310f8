import type { Config } from "../config/config.ts";
import { unmask } from "../engines/untrusted/masks.ts";
import { untrustedNow } from "../engines/untrusted/untrusted.ts";

/** In a JavaScript, TSX or MDX template: a visitor's text as it was sent, and so no longer escaped. */
export function raw(text: string): string {
  return unmask(text);
}

/** Adds `raw`, with which a template takes untrusted text as the site's own. Liquid has it already. */
export function rawFilter(config: Config): void {
  config.addFilter("raw", function (value: unknown) {
    // A layout's content has masks that must stay.
    if (typeof value !== "string" || value === this.ctx?.content) return value;
    const text = unmask(value);
    // An object, so that the same text stays untrusted everywhere else.
    return untrustedNow()?.has(text) ? new String(text) : value;
  });
  config.addLiquidFilter("raw", (value: unknown) => value);
  config.addNunjucksFilter("raw", function (value: unknown) {
    return this.env.getFilter("safe")(value);
  });
}
