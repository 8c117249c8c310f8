import type { Data, Loose } from "../data.ts";
import { helpersFor, javascriptFunctions } from "../engines/helpers.ts";
import { SiteError } from "../site_error.ts";
import type { Callback, Registry } from "./registry.ts";
import type { Helper } from "./template_registry.ts";

/** Declares a function that templates can call by name. */
export type AddHelper = (name: string, helper: Callback) => void;

/** The same for Nunjucks, where the last argument picks the async form. */
export type AddNunjucksHelper = (name: string, helper: Callback, async?: boolean) => void;

/** The same for a paired shortcode. With `verbatim`, it gets its body as source, not rendered. */
export type AddPaired = (name: string, helper: Callback, options?: { verbatim?: boolean }) => void;

/** Lists the helpers that every language has, or only those of one `type`. */
export type GetHelpers = (options?: { type?: "sync" | "async" }) => Record<string, Callback>;

/** The helpers of one language, by name. */
export type HelperLists = Readonly<Record<string, Record<string, Callback>>>;

/** The config methods for filters and shortcodes. */
export interface HelperApi {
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

  /** A filter that was added to every language, or else a JavaScript template function. */
  getFilter(name: string): Callback | undefined;
  getShortcode(name: string): Callback | undefined;
  getPairedShortcode(name: string): Callback | undefined;
  getFilters: GetHelpers;
  getShortcodes: GetHelpers;
  getPairedShortcodes: GetHelpers;
  /** `filters`, `shortcodes` and `pairedShortcodes` that every language has. */
  readonly universal: HelperLists;
  /** The same for Liquid, with its `tags`. */
  readonly liquid: HelperLists;
  /** The same for Nunjucks, with its `tags`. Async ones are apart, as in `asyncFilters`. */
  readonly nunjucks: HelperLists;
  /** The same for JavaScript templates, and all of them as `functions`. */
  readonly javascript: HelperLists;
  /** The same as `javascript.functions`. */
  readonly javascriptFunctions: Record<string, Callback>;
  /** Wraps a function so that its `this` has the `page` and `eleventy` of `source`. */
  augmentFunctionContext(call: Callback, options?: Augmenting): Callback;
}

/** Where `augmentFunctionContext` takes its values from. */
export interface Augmenting {
  source?: Loose;
  /** Reads a key from the source. Default: as a property. */
  getter?: (key: string, source: Loose) => unknown;
  /** Whether to replace what `this` already has. Default: true. */
  overwrite?: boolean;
}

/** The filter and shortcode methods over a registry. */
export function helperApi(registry: Registry): HelperApi {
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

  const list = (helpers: Helper[], kind: Helper["kind"], async?: boolean): Data =>
    Object.fromEntries(
      helpers.filter((it) => it.kind === kind && it.async === (async ?? it.async))
        .map(({ name, call }) => [name, call]),
    );
  const lists = (helpers: Helper[], async?: boolean): HelperLists => ({
    filters: list(helpers, "filter", async),
    shortcodes: list(helpers, "shortcode", async),
    pairedShortcodes: list(helpers, "paired", async),
    tags: list(helpers, "tag"),
  });
  const universal = (): Helper[] => helpersFor(registry, "every language");
  const getAll = (kind: Helper["kind"]): GetHelpers => ({ type } = {}) =>
    list(universal().filter(({ call }) => !type || isAsync(call) === (type === "async")), kind);
  const getOne = (kind: Helper["kind"]) => (name: string): Callback | undefined =>
    registry.helpers.findLast((it) => it.name === name && it.kind === kind && !it.language)?.call;

  return {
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

    getFilter: (name) => getOne("filter")(name) ?? javascriptFunctions(registry)[name],
    getShortcode: getOne("shortcode"),
    getPairedShortcode: getOne("paired"),
    getFilters: getAll("filter"),
    getShortcodes: getAll("shortcode"),
    getPairedShortcodes: getAll("paired"),
    get universal() {
      return lists(universal());
    },
    get liquid() {
      return lists(helpersFor(registry, "liquid"));
    },
    get nunjucks() {
      const helpers = helpersFor(registry, "njk");
      return {
        ...lists(helpers, false),
        asyncFilters: list(helpers, "filter", true),
        asyncShortcodes: list(helpers, "shortcode", true),
        asyncPairedShortcodes: list(helpers, "paired", true),
        globals: Object.fromEntries<Loose>(registry.nunjucksGlobals),
      };
    },
    get javascript() {
      return {
        ...lists(helpersFor(registry, "11ty.js")),
        functions: javascriptFunctions(registry),
      };
    },
    get javascriptFunctions() {
      return javascriptFunctions(registry);
    },
    augmentFunctionContext: (call, { source, getter, overwrite = true } = {}) =>
      function (...args) {
        const self = this ?? {};
        for (const key of ["page", "eleventy"]) {
          const value = getter ? getter(key, source) : source?.[key];
          if (value && (overwrite || !self[key])) self[key] = value;
        }
        return call.apply(self, args);
      },
  };
}

function isAsync(call: Callback): boolean {
  return call.constructor.name === "AsyncFunction";
}
