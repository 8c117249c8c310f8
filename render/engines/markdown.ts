// @ts-types="@types/markdown-it"
import MarkdownIt from "markdown-it";
import type { Registry } from "../config/registry.ts";
import { amendLibrary, type Engine } from "./engine.ts";

/** The Markdown engine: markdown-it with raw HTML on, and indented code blocks off. */
export async function createMarkdown(registry: Registry): Promise<Engine> {
  const library = registry.libraries.get("md") ?? new MarkdownIt({ html: true });
  library.disable?.("code");
  await amendLibrary(registry, { language: "md", library });
  return { compile: ({ text }) => (data) => library.render(text, data) };
}
