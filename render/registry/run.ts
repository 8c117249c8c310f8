import { type BuildCache, createBuildCache } from "../base/build_cache.ts";
import type { Callback, Data } from "../base/data.ts";
import { createEvents, type Events } from "../base/events.ts";
import type { SiteError } from "../base/site_error.ts";
import type { Folders } from "./folders.ts";

/** The command that a site is loaded for. `build` is the step before a deploy, which fills caches. */
export type Mode = "dev" | "serve" | "export" | "build";

/** The state of one command's run on a site. */
export interface Run extends Folders {
  mode: Mode;
  quiet: boolean;
  /** Reports a probable mistake, without stopping the command. */
  warn: (warning: SiteError) => void;
  events: Events;
  /** Compiled stylesheets, scripts and templates. They are kept when the site is indexed again. */
  builds: BuildCache;
  /** Set under `dev`, and while an export records what each render depends on. */
  tracking?: Tracking;
  /** Called with a page's output path when its transforms are about to run. */
  onTransforms?: (path: string | false) => void;
}

/** The calls through which `dev` and an incremental export learn what code a site runs. */
export interface Tracking {
  /** Wraps a compiled template to record its renders. The two flags are its `Language`'s. */
  template<Result>(
    source: { language: string; isTracked?: boolean; isCustom?: boolean; text: string },
    render: (data: Data) => Result,
  ): (data: Data) => Result;
  /** Wraps one of the site's functions. `name` describes it in the export's summary. */
  wrap(name: string, code: Callback): Callback;
  /**
   * Records why the next export can't reuse the page that is rendering, and must render it again.
   */
  bailOut(reason: string): void;
  /** Reports data that the site's code made, such as a module's exports. `name` says where. */
  data?(name: string, value: unknown): void;
}

/**
 * Returns the state that a command starts with: default folders, no listeners and a build cache.
 */
export function createRun(root: string, { mode, warn }: Pick<Run, "mode" | "warn">): Run {
  return {
    root,
    dirs: { input: "./", output: "./_site/", data: "./_data/", includes: "./_includes/" },
    mode,
    quiet: false,
    warn,
    events: createEvents(),
    builds: createBuildCache(root, { saved: mode === "serve" }),
  };
}
