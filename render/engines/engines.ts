import { remember } from "../base/memo.ts";
import { SiteError } from "../base/site_error.ts";
import type {
  Compiler,
  Engine,
  Language,
  Languages,
  Render,
  Source,
  Templating,
} from "../registry/templating.ts";
import { sassText } from "./sass.ts";
import { withMaskedData } from "./untrusted/masked_data.ts";
import { createValues, type Values } from "./values.ts";

/** A site's template languages, each loaded on first use. */
export interface Engines extends Compiler, Values {
  /** Like `compile`, but caches the result for each source object until `reset` is called. */
  compileOnce(source: Source, syntax: readonly string[]): Promise<Render>;
  /**
   * Hints that `source` will probably be compiled, so that a worker thread can start on its
   * Markdown.
   */
  expect(source: Source, syntax: readonly string[]): void;
  /** Drops every compiled template, and every include that an engine has read. */
  reset(): void;
  /** Whether any template engine has been loaded, or is being loaded. */
  hasLoaded(): boolean;
}

/** Creates a site's template engines. */
export function createEngines(registry: Templating): Engines {
  const loading = new Map<Language, Promise<Engine>>();
  const loaded = new Set<Engine>();
  let cache = new WeakMap<Source, Map<string, Promise<Render>>>();

  function named(name: string, { file }: Source): Language {
    const language = registry.languages.get(name);
    if (language) return language;
    if (name === "scss") return sassText;
    throw new SiteError(`There is no template language "${name}".`, {
      file,
      hint: `Use one of ${[...registry.languages.keys()].join(", ")}, or add it in the config.`,
    });
  }

  async function load(language: Language): Promise<Engine> {
    try {
      const engine = await language.load(registry, engines);
      loaded.add(engine);
      return engine;
    } catch (error) {
      loading.delete(language);
      throw error;
    }
  }

  const compile: Engines["compile"] = async (source, [first = "html", ...rest]) => {
    if (rest[0] === "md" && registry.languages.get("md")?.custom) {
      return compile({ ...source, writtenIn: first }, rest);
    }
    const language = typeof first === "string" ? named(first, source) : first;
    if (language.isPlain?.(source.text, registry)) {
      return rest.length === 0 ? () => source.text : compile(source, rest);
    }
    const next = typeof rest[0] === "string" ? registry.languages.get(rest[0]) : undefined;
    const compiled = await (next?.compileBefore?.(source, (it) => compile(it, [first])) ??
      (await remember(loading, language, () => load(language))).compile(source));
    const feedsMarkdown = first === "md" || rest.length > 0;
    const masked = withMaskedData(compiled, { language, feedsMarkdown });
    const name = typeof first === "string" ? first : "custom";
    const { tracked: isTracked, custom: isCustom } = language;
    const traits = { language: name, isTracked, isCustom, text: source.text };
    const render = registry.tracking?.template(traits, masked) ?? masked;
    if (rest.length === 0) return render;
    return async (data) => {
      const text = String(await render(data) ?? "");
      return (await compile({ ...source, text }, rest))(data);
    };
  };

  const { values, clearValues } = createValues(registry, compile);
  const engines: Engines = {
    ...values,
    compile,
    compileOnce(source, syntax) {
      const isReusable = syntax.every((name) => registry.languages.get(name)?.reusable !== false);
      if (!isReusable || !registry.templateCache) return compile(source, syntax);
      const forms = cache.get(source) ?? new Map();
      cache.set(source, forms);
      return remember(forms, syntax.join(), () =>
        compile(source, syntax).catch((error) => {
          forms.clear();
          throw error;
        }));
    },
    expect(source, syntax) {
      syntax.map((name) => registry.languages.get(name))
        .find((language) => !language?.isPlain?.(source.text, registry))?.expect?.(source);
    },
    hasLoaded: () => loading.size > 0,
    // The engines stay loaded, or `amendLibrary` would run twice on an instance from `setLibrary`.
    reset() {
      cache = new WeakMap();
      clearValues();
      for (const engine of loaded) engine.reset?.();
    },
  };
  return engines;
}

/**
 * Returns the languages that render a file, in order, from its extension (`format`) and its
 * `templateEngineOverride`.
 */
export function syntaxOf(registry: Languages, format: string, override?: string | false): string[] {
  const resolve = (name: string): string => registry.languages.get(name)?.aliasOf ?? name;
  if (override !== undefined) {
    const names = String(override || "").split(",").map((it) => resolve(it.trim().toLowerCase()));
    const others = [...new Set(names)].filter((name) => name && name !== "md" && name !== "html");
    return names.includes("md") ? [...others, "md"] : others;
  }
  const name = resolve(format);
  const { markdownTemplateEngine, htmlTemplateEngine } = registry;
  if (name === "md" && markdownTemplateEngine) return [markdownTemplateEngine, "md"];
  const isHtml = name === "html" && !registry.languages.get(name)?.custom;
  return [isHtml && htmlTemplateEngine || name];
}
