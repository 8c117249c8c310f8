import type { Loose } from "../data.ts";
import type { Engines } from "../engines/engines.ts";
import { type DataApi, dataApi } from "./data_api.ts";
import type { Listener } from "./events.ts";
import { type FileApi, fileApi } from "./file_api.ts";
import { type HelperApi, helperApi } from "./helper_api.ts";
import type { Registry } from "./registry.ts";
import { type TemplateApi, templateApi } from "./template_api.ts";

/** A function that extends a site through its config. */
export type Plugin<Options = Loose> = (config: Config, options: Options) => unknown;

/** What a config function and its plugins are given. */
export interface Config extends HelperApi, TemplateApi, DataApi, FileApi {
  /** The URL path that the site lives under. Final once the config function has returned. */
  readonly pathPrefix: string;
  /** Runs a plugin once the config function has returned, or at once from inside a plugin. */
  addPlugin<Options>(plugin: Plugin<Options>, options?: Options): unknown;
  /** Listens for an event, such as `eleventy.before`. */
  on(event: string, listener: Listener): void;
}

/** The config object over a registry, and the function that runs the plugins it has queued. */
export function createConfig(
  registry: Registry,
  engines: Engines,
): { config: Config; runPlugins: () => Promise<void> } {
  let queue: (() => unknown)[] | undefined = [];
  const config: Config = {
    ...helperApi(registry),
    ...templateApi(registry, engines),
    ...dataApi(registry),
    ...fileApi(registry),
    get pathPrefix() {
      return registry.pathPrefix;
    },
    addPlugin(plugin: Plugin, options: Loose = {}) {
      const run = (): unknown => plugin(config, options);
      return queue && !options.immediate ? void queue.push(run) : run();
    },
    on: registry.events.on,
  };
  async function runPlugins(): Promise<void> {
    const queued = queue ?? [];
    queue = undefined;
    for (const run of queued) await run();
  }
  return { config, runPlugins };
}
