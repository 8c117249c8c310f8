/**
 * Tells `dev` whether a site's code may hold anything from before a save. As in an incremental
 * export, only two things are known to be safe: code that is declared pure, and unchanged data.
 */

import { isDeepStrictEqual } from "node:util";
import { type Data, isPlainObject } from "../base/data.ts";
import { declarationOf } from "../base/pure.ts";
import { deepCopy } from "../data/clone.ts";
import type { Tracking } from "../registry/run.ts";

/** What the site's code has put in memory since its worker started. */
export interface SiteState {
  /** Watches a value that the site gave to Slinkit, and that will outlive the next save. */
  watch(value: unknown): void;
  /** The hooks through which data files and templates report their code. */
  tracking: Tracking;
  /** Whether pages could now differ from those of a new worker. */
  mayBeStale(): boolean;
}

/** Creates the record of one worker, which holds nothing at first. */
export function createSiteState(): SiteState {
  const copies = new Map<unknown, unknown>();
  const sources = new Set<string>();
  let isUnknown = false;

  /** Whether a value holds only declared code and data that a copy can be compared with. */
  function isKnown(value: unknown, seen = new Set<unknown>()): boolean {
    if (Object(value) !== value || seen.has(value)) return true;
    seen.add(value);
    const declaration = declarationOf(value);
    if (declaration) return declaration.values.forEach(watch), true;
    if (value instanceof Date || value instanceof RegExp) return true;
    if (!Array.isArray(value) && !isPlainObject(value)) return false;
    // The handlers in a page's `dynamic` report themselves when they run.
    const skipped = seen.size === 1 && isPlainObject((value as Data).dynamic) && "dynamic";
    return Object.entries(Object.getOwnPropertyDescriptors(value)).every(([key, it]) =>
      !it.get && (key === skipped || isKnown(it.value, seen))
    );
  }

  function watch(value: unknown): void {
    if (isUnknown || copies.has(value)) return;
    copies.set(value, value);
    if (isKnown(value)) copies.set(value, deepCopy(value));
    else isUnknown = true;
  }

  return {
    watch,
    tracking: {
      // The code of a language from `addExtension` was already seen in the config.
      template: ({ isTracked, isCustom }, render) =>
        isTracked || isCustom ? render : (data) => (isUnknown = true, render(data)),
      wrap: (_, code) => code,
      bailOut: () => void (isUnknown = true),
      data(name, value) {
        // Each index reads the data files again, and what lasts is in their first values.
        if (!sources.has(name)) watch(value);
        sources.add(name);
      },
    },
    mayBeStale: () =>
      isUnknown || copies.entries().some(([value, copy]) => !isDeepStrictEqual(value, copy)),
  };
}
