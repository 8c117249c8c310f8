import { getAtPath, setAtPath } from "../base/data.ts";
import { messageOf, SiteError } from "../base/site_error.ts";
import type { Untrusted } from "../engines/untrusted/untrusted.ts";
import type { Owner } from "../engines/values.ts";
import { placeOfKey } from "../source/templates.ts";
import { type Computing, formulasOf } from "./computed.ts";
import { createSolver, type Formula } from "./solver.ts";
import { watchReads } from "./watch_reads.ts";

const WITHIN = new Set(["page"]);

/** What computing a page's data for one request takes. */
export interface ComputingAgain extends Pick<Computing, "registry" | "engines"> {
  /** What the keys that are to be computed held before they first were. */
  uncomputed: [path: string[], value: unknown][];
  /** The keys that hold what the request gave, such as `product` or `page.url`. */
  given: string[];
  untrusted: Untrusted;
}

/**
 * Computes a page's data anew, in a shallow copy that has what a request gave. A value whose
 * formula read any of that is untrusted too.
 */
export async function computeAgain(owner: Owner, options: ComputingAgain): Promise<void> {
  const { uncomputed, untrusted } = options;
  const { data, template } = owner;
  const untrustedKeys = new Set(options.given);
  for (const [path, value] of uncomputed) {
    // This also copies the objects on the way, which other requests share.
    setAtPath(data, path, untrustedKeys.has(path[0]!) ? getAtPath(data, path) : value);
  }

  const watched = ({ path, compute }: Formula): Formula => ({
    path,
    async compute(view) {
      let isUntrusted = false;
      // The empty key is a spread, which reads everything.
      const onRead = (key: string): void => void (isUntrusted ||= !key || untrustedKeys.has(key));
      const value = await untrusted.asValue(() =>
        compute(watchReads(view, { within: WITHIN, onRead }))
      );
      if (!isUntrusted) return value;
      untrustedKeys.add(path[0]!);
      return untrusted.add(value);
    },
  });
  const keys = new Set(uncomputed.map(([path]) => path.join(".")));
  const formulas = formulasOf(owner, options).filter(({ path }) => keys.has(path.join(".")));
  const fault = (key: string, message: string, cause?: unknown): SiteError =>
    new SiteError(message, { ...placeOfKey(template, key.split(".").at(-1)!), cause });
  const solver = createSolver(formulas.map(watched), {
    data,
    blame: (key, error) => fault(key, `eleventyComputed.${key} failed: ${messageOf(error)}`, error),
    cycleError: (all) =>
      fault(all[0]!, `These computed values need each other: ${all.join(" → ")}.`),
  });
  for (const key of solver.unsolved()) await solver.solve(key);
}
