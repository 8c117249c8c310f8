import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { createConfig } from "./config/config.ts";
import { importModule } from "./config/import_module.ts";
import { createRegistry, type Mode, type Registry } from "./config/registry.ts";
import { applySettings, combineSettings, type Settings } from "./config/settings.ts";
import { createEngines, type Engines } from "./engines/engines.ts";
import { addBuiltInLanguages } from "./engines/languages.ts";
import { builtIns } from "./plugins/built_ins.ts";
import { preset } from "./plugins/preset.ts";
import { createTemplates, type Templates } from "./site/templates.ts";
import { formatError, type SiteError, toSiteError } from "./site_error.ts";

const SLINKIT_NAMES = ["slinkit.config.ts", "slinkit.config.js", "slinkit.config.mjs"];
const ELEVENTY_NAMES = [
  ".eleventy.js",
  "eleventy.config.js",
  "eleventy.config.mjs",
  "eleventy.config.cjs",
];

/** How to load a site. Each value outranks the config file's. */
export interface SiteOptions {
  /** The command that the site is loaded for. Default: `serve`. */
  mode?: Mode;
  /** The folder that holds the pages, relative to the site's. */
  input?: string;
  /** The folder to export to, relative to the site's. */
  output?: string;
  /** The config file, relative to the site's folder. Default: the first usual name there. */
  config?: string;
  /** The extensions that make a file a page, with commas. */
  formats?: string;
  /** Whether to print only errors and warnings. */
  quiet?: boolean;
  /** The URL path that the site lives under. */
  pathPrefix?: string;
  /** Hears of probable mistakes in the site. Default: prints them. */
  warn?: (warning: SiteError) => void;
}

/** A site's folder with its config loaded: what outlasts a change to a page or a data file. */
export interface Project {
  registry: Registry;
  engines: Engines;
  templates: Templates;
}

/** The absolute path of the config file in a folder, if it has one. */
export function findConfigFile(root: string): string | undefined {
  return [...SLINKIT_NAMES, ...ELEVENTY_NAMES].map((name) => join(root, name)).find(existsSync);
}

/** Runs a site's config and plugins. It reads no page. */
export async function openProject(folder: string, options: SiteOptions = {}): Promise<Project> {
  const root = resolve(folder);
  const { mode = "serve", input, output, pathPrefix, formats } = options;
  const warn = withoutRepeats(
    options.warn ?? ((it) => console.warn(`Warning: ${formatError(it, root)}`)),
  );
  const registry = createRegistry(root, { mode, warn });
  const engines = createEngines(registry);
  const { config, assigned, runPlugins } = createConfig(registry, engines);
  const file = registry.configFile = options.config
    ? resolve(root, options.config)
    : findConfigFile(root);
  const usesPreset = !file || !ELEVENTY_NAMES.includes(basename(file));
  const overrides: Settings = { dir: { input, output }, pathPrefix, templateFormats: formats };
  const defaults: Settings = usesPreset ? { dir: { layouts: "_layouts" } } : {};

  registry.quiet = options.quiet ?? false;
  addBuiltInLanguages(registry);
  builtIns(config);
  config.addTransform("@11ty/eleventy/html-transformer", function (content) {
    return config.htmlTransformer.transformContent(this.outputPath, content, this);
  });
  if (usesPreset) preset(config);
  try {
    const module = file ? await importModule(file) : {};
    const exported: Settings | undefined = module.config ?? module.default?.config;
    applySettings(registry, combineSettings(defaults, exported, overrides));
    const returned = typeof module.default === "function"
      ? await module.default(config)
      : module.default;
    applySettings(registry, combineSettings(defaults, assigned, returned, exported, overrides));
    await runPlugins();
  } catch (error) {
    throw file ? toSiteError(error, file) : error;
  }
  return { registry, engines, templates: createTemplates(registry) };
}

/** A layout's fault shows on every page that uses it, and is worth hearing once. */
function withoutRepeats(warn: Registry["warn"]): Registry["warn"] {
  const heard = new Set<string>();
  return (warning) => {
    const key = `${warning.file}:${warning.line}:${warning.message}`;
    if (!heard.has(key)) warn(warning);
    heard.add(key);
  };
}
