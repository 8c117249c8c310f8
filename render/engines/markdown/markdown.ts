import type { Data } from "../../base/data.ts";
import type { Engine, Templating } from "../../registry/templating.ts";
import { amendLibrary, isStock } from "../libraries.ts";
import { addFeatures, createLibrary } from "./library.ts";

/** Where markdown-it and its footnote plugin keep their notes. Pages may have such data too. */
const PARSER_STATE = ["footnotes", "references"];

/** The Markdown engine: our markdown-it or the site's own, with the site's amendments. */
export async function createMarkdown(registry: Templating): Promise<Engine> {
  const own = registry.libraries.get("md");
  const library = own ?? createLibrary();
  if (registry.markdownHighlighter) library.set?.({ highlight: registry.markdownHighlighter });
  own?.disable?.("code");
  await amendLibrary(registry, { language: "md", library });
  if (!own) await addFeatures(library, registry.markdownFeatures);
  const left = new WeakMap<Data, string[]>();

  /** The site's plugins see the page's data as their environment. */
  async function renderWith(data: Data, render: (environment: Data) => string): Promise<string> {
    const environment = { ...data };
    for (const key of left.get(data) ?? []) delete environment[key];
    if (!own) { for (const key of PARSER_STATE) delete environment[key]; }
    const before = new Set([...Object.keys(environment), ...PARSER_STATE]);
    const html = await render(environment);
    // What a plugin leaves there, such as a list of headings, is for the layouts to read.
    const added = Object.keys(environment).filter((key) => !before.has(key));
    for (const key of added) data[key] = environment[key];
    left.set(data, added);
    return html;
  }

  return {
    compile({ text, inline }) {
      const render = (environment: Data): string =>
        library[inline ? "renderInline" : "render"](text, environment);
      // Plugins keep their state in the environment, so each render needs a new one.
      return isStock(registry, { language: "md", text })
        ? () => render({})
        : (data) => renderWith(data, render);
    },
  };
}
