import { javascript } from "../engines/javascript.ts";
import { isStock } from "../engines/libraries.ts";
import { markdownLanguage } from "../engines/markdown/language.ts";
import type { Language, Templating } from "../registry/templating.ts";

/** Registers the built-in languages. Each imports its library only when a template needs it. */
export function addBuiltInLanguages(registry: Templating): void {
  const javascriptAlias = { ...javascript, aliasOf: "11ty.js" };
  // The order is that in which a layout's name is tried with each extension.
  const languages: Record<string, Language> = {
    md: { ...markdownLanguage(registry), untrusted: "follows" },
    html: {
      load: () => Promise.resolve({ compile: ({ text }) => () => text }),
      isPlain: () => true,
    },
    njk: {
      untrusted: "follows",
      load: async (site) => (await import("../engines/nunjucks/nunjucks.ts")).createNunjucks(site),
      isPlain: (text, site) =>
        hasUsualSyntax(site, "njk") && !site.nunjucksPrecompiled.has(text) &&
        !/\{[{%#]|#\}/.test(text),
      printsVariables: (site) => isUntouched(site, "njk") && site.nunjucksPrecompiled.size === 0,
    },
    liquid: {
      untrusted: "follows",
      load: async (site) => (await import("../engines/liquid/liquid.ts")).createLiquid(site),
      isPlain: (text, site) => hasUsualSyntax(site, "liquid") && !/\{[{%]/.test(text),
      printsVariables: (site) => isUntouched(site, "liquid"),
    },
    "11ty.js": javascript,
    "11ty.cjs": javascriptAlias,
    "11ty.mjs": javascriptAlias,
    "11ty.ts": javascriptAlias,
    pug: {
      untrusted: "escapes",
      load: async (site, engines) =>
        (await import("../engines/pug/pug.ts")).createPug(site, engines),
      // Bare text would be read as a tag. Data that pages of several languages share is Liquid.
      inline: (text) =>
        /[#!]\{/.test(text)
          ? { text: text.replace(/^(?!\| )/gm, "| "), language: "pug" }
          : { text, language: "liquid" },
    },
    hbs: {
      untrusted: "escapes",
      load: async (site) => (await import("../engines/handlebars.ts")).createHandlebars(site),
      isPlain: (text) => !text.includes("{{"),
    },
    ejs: {
      untrusted: "escapes",
      load: async (site) => (await import("../engines/ejs.ts")).createEjs(site),
      isPlain: (text, site) => hasUsualSyntax(site, "ejs") && !/<%|%>/.test(text),
    },
  };
  for (const [extension, language] of Object.entries(languages)) {
    registry.languages.set(extension, language);
  }
}

/** Whether nothing in the config can have changed what a language takes for a tag. */
function hasUsualSyntax(registry: Templating, language: string): boolean {
  return isStock(registry, { language }) &&
    !Object.keys(registry.engineOptions[language] ?? {})
      .some((option) => /delimiter|^tags$|^rmWhitespace$/i.test(option));
}

/** Whether the config has had no part in how a language's library is set up. */
function isUntouched(registry: Templating, language: string): boolean {
  return hasUsualSyntax(registry, language) && !registry.engineOptions[language] &&
    !registry.events.has(`eleventy.engine.${language}`);
}
