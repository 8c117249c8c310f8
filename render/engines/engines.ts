import type { Registry } from "../config/registry.ts";
import { remember } from "../memo.ts";
import { SiteError } from "../site_error.ts";
import type { Engine, Render, Source } from "./engine.ts";

/** A site's template languages, each loaded on first use. */
export interface Engines {
  /** Compiles text that goes through these languages in turn, such as `liquid` and then `md`. */
  compile(source: Source, syntax: readonly string[]): Promise<Render>;
  /** Drops every loaded engine, and with it the includes that it had read. */
  reset(): void;
}

/** The engines for a registry. */
export function createEngines(registry: Registry): Engines {
  const loaded = new Map<string, Promise<Engine>>();

  async function compileIn(name: string, source: Source): Promise<Render> {
    const language = registry.languages.get(name);
    if (!language) {
      throw new SiteError(`There is no template language "${name}".`, {
        file: source.file,
        hint: `Use one of ${[...registry.languages.keys()].join(", ")}, or add it in the config.`,
      });
    }
    if (language.isPlain?.(source.text, registry)) return () => source.text;
    return (await remember(loaded, name, () => language.load(registry, engines))).compile(source);
  }

  const engines: Engines = {
    async compile(source, [first = "html", ...rest]) {
      const render = await compileIn(first, source);
      if (rest.length === 0) return render;
      return async (data) => {
        const text = String(await render(data) ?? "");
        return (await engines.compile({ ...source, text }, rest))(data);
      };
    },
    reset: () => loaded.clear(),
  };
  return engines;
}

/** The languages that a file goes through, given its extension and any `templateEngineOverride`. */
export function syntaxOf(registry: Registry, format: string, override?: string | false): string[] {
  if (override !== undefined) {
    const names = (override || "").split(",").map((name) => name.trim().toLowerCase());
    const others = names.filter((name) => name && name !== "md" && name !== "html");
    return names.includes("md") ? [...others, "md"] : others;
  }
  const { markdownTemplateEngine, htmlTemplateEngine } = registry;
  if (format === "md" && markdownTemplateEngine) return [markdownTemplateEngine, "md"];
  return [format === "html" && htmlTemplateEngine || format];
}
