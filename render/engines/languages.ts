import type { Registry } from "../config/registry.ts";
import type { Language } from "./engine.ts";

/** Registers the built-in languages. Each imports its library only when a template needs it. */
export function addBuiltInLanguages(registry: Registry): void {
  const languages: Record<string, Language> = {
    liquid: {
      load: async (site) => (await import("./liquid.ts")).createLiquid(site),
      isPlain: (text, site) => !site.libraries.has("liquid") && !/\{[{%]/.test(text),
    },
    md: { load: async (site) => (await import("./markdown.ts")).createMarkdown(site) },
    html: {
      load: () => Promise.resolve({ compile: ({ text }) => () => text }),
      isPlain: () => true,
    },
    pug: { load: async (site, engines) => (await import("./pug.ts")).createPug(site, engines) },
  };
  for (const [extension, language] of Object.entries(languages)) {
    registry.languages.set(extension, language);
  }
}
