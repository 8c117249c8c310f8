/** The entry point through which loading a config reaches the Eleventy compatibility layer. */

import { pure } from "../base/pure.ts";
import type { Config, OpenConfig } from "../config/config.ts";
import { applyFormats } from "../config/settings.ts";
import type { Engines } from "../engines/engines.ts";
import type { Registry } from "../registry/registry.ts";
import { openConfig } from "./api/eleventy_api.ts";
import { tolerateMissingHelpers } from "./api/leniency.ts";
import { renderPlugin } from "./api/render_plugin.ts";
import { announceConfig, setArguments, setEnvironment } from "./events/announce.ts";
import { allowLateReads } from "./events/late_writes.ts";
import { useCommonJsOfTsx } from "./node/commonjs.ts";
import { patchFileHandles } from "./node/file_handles.ts";
import { useNodeFileTimes } from "./node/file_times.ts";
import { useNodeGlobals } from "./node/node_globals.ts";
import { compileAsTsx } from "./node/tsx_compiler.ts";
import { useInstalledLibraries } from "./versions/installed_libraries.ts";
import { warnOfIgnored } from "./versions/unsupported.ts";
import { requestedRelease } from "./versions/version.ts";
import { ELEVENTY_3, useVersion } from "./versions/versions.ts";

export { redirectEleventy } from "./redirect.ts";
export { warnOfOtherConfigs } from "./versions/unsupported.ts";

/**
 * A config object with Eleventy's API, and the functions to call, in order, while the site's config
 * loads.
 */
export interface Compatibility {
  opened: OpenConfig;
  /** Whether the site was made for Eleventy, and not for Slinkit. */
  isEleventy: boolean;
  /** Adapts the built-in filters and methods to the site's version of Eleventy. */
  afterBuiltIns(): Promise<void>;
  /** Sets up the environment variables and globals that the config file expects. */
  beforeConfig(): Promise<void>;
  /** Emits Eleventy's config events, and warns about options that have no effect. */
  afterConfig(): Promise<void>;
}

/**
 * Detects which Eleventy a site was made for, and creates its config object. Other sites get
 * Eleventy's API too, for plugins. `hasEleventyName` is true for a config such as
 * `eleventy.config.js`, and false for `slinkit.config.ts`. If undefined, package.json decides.
 */
export function createCompatibility(
  { registry, engines }: { registry: Registry; engines: Engines },
  hasEleventyName: boolean | undefined,
): Compatibility {
  const { configFile, root } = registry;
  const requested = requestedRelease(root, configFile);
  const isEleventy = hasEleventyName ?? requested !== undefined;
  const version = isEleventy ? useVersion(registry, requested ?? { major: 3 }) : ELEVENTY_3;
  const opened = openConfig({ registry, engines }, { version, renderPlugin });
  const { config } = opened;
  return {
    opened,
    isEleventy,
    async afterBuiltIns() {
      if (isEleventy) {
        tolerateMissingHelpers(config);
        useInstalledLibraries(registry, requested);
      }
      await version.configure?.(config);
      if (!registry.htmlPassIsLast) addHtmlPass(config);
    },
    async beforeConfig() {
      setEnvironment(registry, version);
      if (!isEleventy) return;
      setArguments(registry);
      useNodeGlobals();
      useNodeFileTimes();
      useCommonJsOfTsx(root);
      await compileAsTsx(root);
      if (configFile) await patchFileHandles(configFile);
    },
    async afterConfig() {
      if (registry.templateFormats.has("11ty.js")) applyFormats(registry, version.scriptEndings);
      if (registry.htmlPassIsLast) addHtmlPass(config);
      await announceConfig(registry, config);
      warnOfIgnored(registry);
      if (isEleventy && configFile) await allowLateReads(root);
    },
  };
}

function addHtmlPass(config: Config): void {
  config.addTransform(
    "@11ty/eleventy/html-transformer",
    pure(function (content) {
      return config.htmlTransformer.transformContent(this.outputPath, content, this);
    }),
  );
}
