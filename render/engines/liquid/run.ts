import type { Context, Emitter, Liquid } from "liquidjs";
import type { Data } from "../../base/data.ts";
import type { Untyped } from "../../base/untyped.ts";
import { MAX_INCLUDE_DEPTH, tooDeep } from "../faults.ts";

/** The key of a `Run` among the globals, which are all that reaches a `{% render %}` partial. */
export const RUN = Symbol("run");

/** One render of a template, with its includes. */
export interface Run {
  data: Data;
  /** How many includes are open. */
  depth: number;
  /** Once it has failed, the files whose includes led to the fault. */
  includers: string[];
}

/** The render that a context is part of. One that a site started by itself has none. */
export function runOf(context: Context): Run | undefined {
  return (context.globals as { [RUN]?: Run })[RUN];
}

/** Makes the tags that read other files keep to the depth limit, and note the way to a fault. */
export function watchIncludes(library: Liquid): void {
  for (const name of ["include", "render", "layout"]) {
    const Original: Untyped = library.tags[name];
    const Watched: Untyped = class extends Original {
      *render(context: Context, emitter: Emitter): Generator<unknown, unknown> {
        const run = runOf(context) ?? { depth: 0, includers: [] as string[] };
        if (run.depth >= MAX_INCLUDE_DEPTH) throw tooDeep();
        run.depth++;
        try {
          return yield super.render(context, emitter);
        } catch (error) {
          if (this.token.file) run.includers.unshift(this.token.file);
          throw error;
        } finally {
          run.depth--;
        }
      }
    };
    library.registerTag(name, Watched);
  }
}
