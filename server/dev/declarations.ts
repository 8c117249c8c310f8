import type { Data } from "../../render/base/data.ts";
import { declarationOf } from "../../render/base/pure.ts";
import { callerOf } from "../../render/incremental/mod.ts";

/**
 * Matches the config methods that take code which can shape a page. A schema counts as pure, since
 * its result may depend only on the value that it checks.
 */
const TAKES_CODE =
  /^(add(?!Plugin$|Guard$|Middleware$|Schema$)|amendLibrary$|setLibrary$|set\w+Options$)/;

/** Receives what the site's own calls to its config reveal. */
export interface DeclarationListener {
  /** Whether a file is part of Slinkit, whose functions keep no state from one save to the next. */
  isOurs(file: string | undefined): boolean;
  /** Called with each function, library or other value that the site adds. */
  added(value: unknown): void;
  /** Called with the `files` that `pure()` lists for a function, relative to the site's folder. */
  files(paths: string[]): void;
}

/**
 * Wraps methods such as `config.addFilter` to report the functions that the site adds. Call it
 * before the site's config runs.
 */
export function watchDeclarations(config: Data, listener: DeclarationListener): void {
  for (const owner of [config, config.htmlTransformer]) {
    for (const name of Object.keys(owner)) {
      if (!TAKES_CODE.test(name) || name === "setServerOptions") continue;
      const method = owner[name];
      owner[name] = function watched(...args: unknown[]): unknown {
        listener.files(args.flatMap((it) => declarationOf(it)?.files ?? []));
        if (!listener.isOurs(callerOf(watched))) args.forEach(listener.added);
        return method.apply(owner, args);
      };
    }
  }
}
