import type { Callback, Data, Loose } from "../base/data.ts";
import { helpersFor, isAsync, javascriptFunctions } from "../engines/helpers.ts";
import type { Helper } from "../registry/helpers.ts";
import type { Languages } from "../registry/templating.ts";

/** Lists the helpers that every language has, or only those of one `type`. */
export type GetHelpers = (options?: { type?: "sync" | "async" }) => Record<string, Callback>;

/** The helpers of one language, by name. */
export type HelperLists = Readonly<Record<string, Record<string, Callback>>>;

/** The config methods that give back the filters and shortcodes which were added. */
export interface HelperGetters {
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

/** Those methods over a registry. */
export function helperGetters(registry: Languages): HelperGetters {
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
