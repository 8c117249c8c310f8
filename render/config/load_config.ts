import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { announceConfig, setEnvironment } from "../eleventy/announce.ts";
import { redirectEleventy } from "../eleventy/redirect.ts";
import { requestedMajor } from "../eleventy/version.ts";
import type { Engines } from "../engines/engines.ts";
import { builtIns } from "../plugins/built_ins.ts";
import { inputPathFilter } from "../plugins/html/input_path_to_url.ts";
import { preset } from "../plugins/preset.ts";
import { SiteError } from "../site_error.ts";
import { createConfig } from "./config.ts";
import { explainFailure } from "./explain_failure.ts";
import { importModule } from "./import_module.ts";
import type { Registry } from "./registry.ts";
import { applySettings, combineSettings, DEFAULT_SETTINGS, type Settings } from "./settings.ts";
import { toList } from "./template_api.ts";

const NAMES = [
  "slinkit.config.ts",
  "slinkit.config.js",
  "slinkit.config.mjs",
  ".eleventy.js",
  "eleventy.config.js",
  "eleventy.config.mjs",
  "eleventy.config.cjs",
];

/** The absolute path of the config file in a folder, if it has one. */
export function findConfigFile(root: string): string | undefined {
  return NAMES.map((name) => join(root, name)).find(existsSync);
}

/** Fills a registry from its config file and that file's plugins. `overrides` outrank both. */
export async function loadConfig(
  { registry, engines }: { registry: Registry; engines: Engines },
  overrides: Settings,
): Promise<void> {
  const file = registry.configFile;
  if (file && !existsSync(file)) {
    throw new SiteError("This config file does not exist.", { file, hint: "Correct --config." });
  }
  const { config, assigned, runPlugins } = createConfig(registry, engines);
  const withPreset = usesPreset(registry);
  builtIns(config);
  inputPathFilter(config);
  config.addTransform("@11ty/eleventy/html-transformer", function (content) {
    return config.htmlTransformer.transformContent(this.outputPath, content, this);
  });
  if (withPreset) preset(config);
  const defaults = combineSettings(DEFAULT_SETTINGS, {
    dir: { layouts: withPreset ? "_layouts" : undefined },
    templateFormats: [...registry.templateFormats],
  });
  registry.templateFormats.clear();

  setEnvironment(registry);
  if (file) redirectEleventy();
  try {
    const module = file ? await importModule(file) : {};
    const exported: Settings | undefined = module.config ?? module.default?.config;
    applySettings(registry, combineSettings(defaults, exported, overrides));
    const returned =
      await (typeof module.default === "function" ? module.default(config) : module.default);
    const settings = combineSettings(
      defaults,
      Object.freeze(assigned),
      returned,
      exported,
      overrides,
    );
    applySettings(registry, settings);
    config.dir = settings.dir;
    await registry.events.emit("eleventy.beforeConfig", config);
    await runPlugins();
    if (overrides.templateFormats) registry.templateFormats.clear();
    const formats = overrides.templateFormats ?? assigned.templateFormats ??
      settings.templateFormats;
    for (const format of toList(formats!)) registry.templateFormats.add(format);
    if (registry.templateFormats.has("*")) {
      for (const format of registry.languages.keys()) registry.templateFormats.add(format);
    }
    if (registry.templateFormats.has("11ty.js")) {
      registry.templateFormats.add("11ty.cjs").add("11ty.mjs");
    }
    await announceConfig(registry, config);
  } catch (error) {
    throw file ? explainFailure(error, { file, config }) : error;
  }
}

/** A config under another name, given by `--config`, is of the same kind as the site's usual one. */
function usesPreset({ configFile, root }: Registry): boolean {
  const name = [configFile, findConfigFile(root)].map((file) => basename(file ?? ""))
    .find((name) => /slinkit|eleventy|11ty/i.test(name));
  return name === undefined
    ? !configFile || requestedMajor(root) === undefined
    : /slinkit/i.test(name);
}
