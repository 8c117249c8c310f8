import { once } from "../../base/memo.ts";
import type { Render, Templating } from "../../registry/templating.ts";
import { readText } from "../../source/text_file.ts";
import { findDelimiters } from "./find_code.ts";
import { hideSigns, showSigns } from "./hide_signs.ts";
import { createLibrary } from "./library.ts";

/** How an engine reads includes, so that `literalCode` holds for one that is Markdown. */
export interface Includes {
  read(file: string): string;
  /** Wraps each of the engine's templates, any of which may include such a file. */
  around(render: Render): Render;
}

/** The includes of one engine. */
export function createIncludes(registry: Templating): Includes {
  const { literalCode, indentedCode } = registry.markdownFeatures;
  const parser = once(() => indentedCode ? createLibrary().enable("code") : createLibrary());
  let hasHidden = false;
  return {
    read(file) {
      const text = readText(file, registry);
      if (literalCode !== true || !/\.md$/i.test(file)) return text;
      hasHidden = true;
      return hideSigns(text, findDelimiters(text, parser()).inCode);
    },
    around: (render) =>
      literalCode !== true ? render : async (data) => {
        const output = await render(data);
        return hasHidden && typeof output === "string" ? showSigns(output) : output;
      },
  };
}
