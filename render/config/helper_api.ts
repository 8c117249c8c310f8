import type { Callback } from "../base/data.ts";
import { SiteError } from "../base/site_error.ts";
import { isAsync } from "../engines/helpers.ts";
import type { Helper } from "../registry/helpers.ts";
import type { Languages } from "../registry/templating.ts";
import { type HelperGetters, helperGetters } from "./helper_getters.ts";

/** Declares a function that templates can call by name. */
export type AddHelper = (name: string, helper: Callback) => void;

/** The same for Nunjucks, where the last argument picks the async form. */
export type AddNunjucksHelper = (name: string, helper: Callback, async?: boolean) => void;

/** The same for a paired shortcode. With `verbatim`, it gets its body as source, not rendered. */
export type AddPaired = (name: string, helper: Callback, options?: { verbatim?: boolean }) => void;

/** The config methods for filters and shortcodes. */
export interface HelperApi extends HelperAdders, HelperGetters {}

/** The config methods that add them. */
interface HelperAdders {
  /** Adds a filter to every language. */
  addFilter: AddHelper;
  /** Adds a filter that returns a promise. */
  addAsyncFilter: AddHelper;
  /** Adds a shortcode to every language. */
  addShortcode: AddHelper;
  /** Adds a shortcode that returns a promise. */
  addAsyncShortcode: AddHelper;
  /** Adds a shortcode with an end tag. Its first argument is what stands between the tags. */
  addPairedShortcode: AddPaired;
  /** Adds a paired shortcode that returns a promise. */
  addPairedAsyncShortcode: AddPaired;

  addLiquidFilter: AddHelper;
  addLiquidShortcode: AddHelper;
  addPairedLiquidShortcode: AddHelper;
  /** Adds a tag: a function from the Liquid instance to `{ parse, render }`. */
  addLiquidTag: AddHelper;

  addNunjucksFilter: AddNunjucksHelper;
  /** Adds a filter that hands `(error, result)` to its last argument. */
  addNunjucksAsyncFilter: AddHelper;
  addNunjucksShortcode: AddNunjucksHelper;
  addNunjucksAsyncShortcode: AddHelper;
  addPairedNunjucksShortcode: AddNunjucksHelper;
  addPairedNunjucksAsyncShortcode: AddHelper;
  /** Adds a tag: a function from the library and the environment to a Nunjucks extension. */
  addNunjucksTag: AddHelper;
  /** Gives every Nunjucks template a value or a function. */
  addNunjucksGlobal(name: string, value: unknown): void;

  /** Adds a method to `this` in JavaScript templates. */
  addJavaScriptFunction: AddHelper;
  addJavaScriptFilter: AddHelper;
  addJavaScriptShortcode: AddHelper;
  addPairedJavaScriptShortcode: AddHelper;

  /** Adds a helper in Handlebars' own form, with its `options` argument and its `this`. */
  addHandlebarsHelper: AddHelper;
  addHandlebarsShortcode: AddHelper;
  addPairedHandlebarsShortcode: AddHelper;
}

/** The filter and shortcode methods over a registry. */
export function helperApi(registry: Languages): HelperApi {
  const adder =
    (kind: Helper["kind"], traits: Partial<Helper> = {}): AddPaired => (name, call, more) => {
      if (typeof call !== "function") {
        throw new SiteError(`The ${kind} "${name}" is ${typeof call}, not a function.`);
      }
      const async = isAsync(call);
      registry.helpers.push({ kind, name, call, async, ...traits, verbatim: more?.verbatim });
    };
  const [liquid, njk, js, hbs] = ["liquid", "njk", "11ty.js", "hbs"].map((language) => ({
    language,
  }));
  const callbackFilter = adder("filter", { ...njk, async: true, takesCallback: true });

  const adders: HelperAdders = {
    addFilter: adder("filter"),
    addAsyncFilter: adder("filter", { async: true }),
    addShortcode: adder("shortcode"),
    addAsyncShortcode: adder("shortcode", { async: true }),
    addPairedShortcode: adder("paired"),
    addPairedAsyncShortcode: adder("paired", { async: true }),

    addLiquidFilter: adder("filter", liquid),
    addLiquidShortcode: adder("shortcode", liquid),
    addPairedLiquidShortcode: adder("paired", liquid),
    addLiquidTag: adder("tag", liquid),

    addNunjucksFilter: (name, call, async) =>
      (async ? callbackFilter : adder("filter", njk))(name, call),
    addNunjucksAsyncFilter: callbackFilter,
    addNunjucksShortcode: (name, call) => adder("shortcode", njk)(name, call),
    addNunjucksAsyncShortcode: adder("shortcode", { ...njk, async: true }),
    addPairedNunjucksShortcode: (name, call) => adder("paired", njk)(name, call),
    addPairedNunjucksAsyncShortcode: adder("paired", { ...njk, async: true }),
    addNunjucksTag: adder("tag", njk),
    addNunjucksGlobal: (name, value) => void registry.nunjucksGlobals.set(name, value),

    addJavaScriptFunction: adder("function", js),
    addJavaScriptFilter: adder("filter", js),
    addJavaScriptShortcode: adder("shortcode", js),
    addPairedJavaScriptShortcode: adder("paired", js),

    addHandlebarsHelper: adder("tag", hbs),
    addHandlebarsShortcode: adder("shortcode", hbs),
    addPairedHandlebarsShortcode: adder("paired", hbs),
  };
  return Object.assign(helperGetters(registry), adders);
}
