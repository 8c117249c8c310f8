import { SiteError } from "../site_error.ts";
import type { Callback, Registry } from "./registry.ts";
import type { Helper } from "./template_registry.ts";

/** Declares a function that templates can call by name. */
export type AddHelper = (name: string, helper: Callback) => void;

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
  addPairedShortcode: AddHelper;
  /** Adds a paired shortcode that returns a promise. */
  addPairedAsyncShortcode: AddHelper;
  /** A filter that was added to every language, or else a JavaScript template function. */
  getFilter(name: string): Callback | undefined;
}

/** The filter and shortcode methods over a registry. */
export function helperApi(registry: Registry): HelperApi {
  const adder = (kind: Helper["kind"], async = false): AddHelper => (name, call) => {
    if (typeof call !== "function") {
      throw new SiteError(`The ${kind} "${name}" is ${typeof call}, not a function.`);
    }
    registry.helpers.push({
      kind,
      name,
      call,
      async: async || call.constructor.name === "AsyncFunction",
    });
  };
  return {
    addFilter: adder("filter"),
    addAsyncFilter: adder("filter", true),
    addShortcode: adder("shortcode"),
    addAsyncShortcode: adder("shortcode", true),
    addPairedShortcode: adder("paired"),
    addPairedAsyncShortcode: adder("paired", true),
    getFilter: (name) =>
      registry.helpers.findLast((helper) =>
        helper.name === name && helper.kind === "filter" && !helper.language
      )?.call,
  };
}
