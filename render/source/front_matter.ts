import { type Data, isPlainObject } from "../base/data.ts";
import { inFile, messageOf, SiteError } from "../base/site_error.ts";
import type { Behavior } from "../registry/behavior.ts";
import type { Reading } from "../registry/reading.ts";
import type { Sources } from "../registry/sources.ts";
import { takeExcerpt } from "./excerpt.ts";
import { parseJson } from "./parse_json.ts";
import { parseScript } from "./parse_script.ts";
import { parseYaml } from "./parse_yaml.ts";
import type { Parts } from "./parts.ts";
import { throwOrWarn } from "./text_file.ts";

const ALIASES = new Map([["js", "javascript"], ["yml", "yaml"]]);

/** The file that front matter is read from, and the site's settings for parsing it. */
export interface Origin {
  /** The absolute path. */
  file: string;
  /** The path as templates see it. */
  inputPath: string;
  registry:
    & Reading
    & Pick<Sources, "root" | "frontMatterOptions" | "tracking">
    & Pick<Behavior, "yamlParser" | "loadYamlLibrary">;
}

/** Front matter that has been found, and not yet parsed. */
interface Block {
  /** The language named after the opening fence: `json` in `---json`. */
  language: string;
  /** The text between the fences. It starts with the opening fence's line break. */
  matter: string;
  /** The offsets of the opening fence, and of what follows the closing one, if there is one. */
  start: number;
  end?: number;
}

/** Splits a file's text into its front matter, parsed, and the rest. */
export async function readFrontMatter(whole: string, origin: Origin): Promise<Parts> {
  const { file, registry } = origin;
  const options = registry.frontMatterOptions;
  const [fence, close = fence] = [options.delims || options.delimiters || "---"].flat();
  if (whole.startsWith(`${fence}\r`) && !whole.includes("\n")) whole = whole.replaceAll("\r", "\n");

  let parts: Parts = { data: {}, text: whole, lineOffset: 0 };
  const block = findFrontMatter(whole, registry);
  if (block) {
    const lineOffset = countLines(whole, block.start);
    const { end = whole.length } = block;
    if (block.end === undefined) {
      const isHugo = whole.startsWith("+++", block.start);
      const hint = `Close it with a line that holds only ${isHugo ? "+++" : close}.`;
      const fault = { file, line: lineOffset + 1, hint };
      throwOrWarn(new SiteError("The front matter never ends.", fault), registry);
    }
    try {
      const data = asData(await parseBlock(block, { origin, lineOffset }));
      parts = { data, text: whole.slice(end), lineOffset: countLines(whole, end) };
    } catch (error) {
      throw inFile(error, { file, lineOffset });
    }
  }
  return options.excerpt ? takeExcerpt(parts, { whole, fence, options }) : parts;
}

/** Finds a file's front matter, without parsing it. */
export function findFrontMatter(whole: string, registry: Origin["registry"]): Block | undefined {
  const { frontMatterOptions: options, tidyFiles: tidy } = registry;
  const [fence, close = fence] = [options.delims || options.delimiters || "---"].flat();
  const isHugo = tidy && fence === "---" && /^\s*\+\+\+[^\S\n]*\n/.test(whole);
  return isHugo ? findTomlBlock(whole) : findBlock(whole, { fence, close, tidy });
}

function findBlock(
  whole: string,
  { fence, close, tidy }: { fence: string; close: string; tidy?: boolean },
): Block | undefined {
  const start = whole.startsWith(fence) ? 0 : /^\s*/.exec(whole)![0].length;
  const opened = start + fence.length;
  if (!whole.startsWith(fence, start) || whole[opened] === fence.at(-1)) return undefined;
  const lineEnd = whole.indexOf("\n", opened);
  const language = whole.slice(opened, lineEnd).trim();
  if (lineEnd < 0 || !/^[\w-]*$/.test(language)) return undefined;

  const closing = whole.indexOf(`\n${close}`, lineEnd);
  const matter = whole.slice(lineEnd, closing < 0 ? undefined : closing);
  // After leading blank lines, `---` may be a Markdown rule. It opens front matter only if a key
  // follows directly.
  const isRule = !language && !/^\s*$|^\n(#.*\r?\n)*["']?[\w-]+["']?:(\s|$)/.test(matter);
  if (start > 0 && (closing < 0 || isRule)) return undefined;
  if (closing < 0) return { language, matter, start };
  const closed = closing + 1 + close.length;
  // Eleventy leaves any text after the closing `---` in the page. With `tidyFiles`, extra dashes
  // and spaces there are dropped.
  const rest = (tidy ? /^-*[^\S\n]*\n?/ : /^\r?\n?/).exec(whole.slice(closed, closed + 200))!;
  return { language, matter, start, end: closed + rest[0].length };
}

/** Finds TOML front matter between two `+++` lines, as Hugo and Zola write it. */
function findTomlBlock(whole: string): Block {
  const start = whole.indexOf("+++");
  const lineEnd = whole.indexOf("\n", start);
  const closing = /\n[^\S\n]*\+\+\+[^\S\n]*(\n|$)/.exec(whole.slice(lineEnd));
  const matter = whole.slice(lineEnd, closing ? lineEnd + closing.index : undefined);
  const end = closing ? lineEnd + closing.index + closing[0].length : undefined;
  return { language: "toml", matter, start, end };
}

function parseBlock(
  { language: named, matter }: Block,
  { origin: { file, inputPath, registry }, lineOffset }: { origin: Origin; lineOffset: number },
): unknown {
  if (/^(\s*#.*\n)*\s*(#.*\s*)?$/.test(matter)) return {};
  const options = registry.frontMatterOptions;
  const written: string = named || options.language || options.lang || "yaml";
  const language = ALIASES.get(written.toLowerCase()) ?? written.toLowerCase();
  const engines = options.engines ?? options.parsers;
  const engine = engines?.[written] ?? engines?.[language];
  if (engine) return runEngine(engine, { matter, options: { ...options, filePath: inputPath } });
  if (language === "json") return parseJson(matter);
  if (language === "javascript") {
    return parseScript(matter, { root: registry.root, inputPath })
      .then((data) => (registry.tracking?.data?.(`the front matter ${matter}`, data), data));
  }
  if (language !== "yaml") {
    throw new SiteError(`There is no front matter language "${written}".`, {
      line: 1,
      hint: "Use yaml, json or js, or add an engine with setFrontMatterParsingOptions.",
    });
  }
  const { tidyFiles, timeZone, warn, yamlParser, loadYamlLibrary } = registry;
  try {
    if (yamlParser) return yamlParser(matter);
  } catch {
    // Fall through to our own parser, which gives a better error.
  }
  return parseYaml(matter, {
    tidyFiles,
    timeZone,
    warn: warn && ((warning) => warn(inFile(warning, { file, lineOffset }))),
  }, loadYamlLibrary?.());
}

async function runEngine(
  engine: Data,
  { matter, options }: { matter: string; options: Data },
): Promise<unknown> {
  try {
    const parse = typeof engine === "function" ? engine : engine.parse.bind(engine);
    return await parse(matter, options);
  } catch (error) {
    if (error instanceof SiteError) throw error;
    const message = `The front matter can't be read: ${messageOf(error)}`;
    throw new SiteError(message, { line: 1, cause: error });
  }
}

function asData(value: unknown): Data {
  if (isPlainObject(value)) return value;
  if (value === undefined || value === null) return {};
  throw new SiteError("The front matter is not a set of keys and values.", {
    line: 2,
    hint: "Write each line as `key: value`, with a space after the colon.",
  });
}

/** Counts the line breaks before the offset `end`. */
function countLines(text: string, end: number): number {
  return text.slice(0, end).split("\n").length - 1;
}

/** Returns the line of front matter, in any language, that sets `key`. The least indented wins. */
export function lineOfKey(whole: string, key: string): number | undefined {
  const lines = whole.split(/\r\n?|\n/);
  const first = lines.findIndex((line) => line.trim() !== "");
  const last = lines.findIndex((line, index) => index > first && /^(---|\+\+\+)/.test(line));
  const depths = lines.slice(0, last < 0 ? undefined : last).map((line) => {
    const [, indent, name] = /^([\s{]*)(?:const |let |var )?["']?([^\s"':=]+)["']?\s*[:=]/
      .exec(line) ?? [];
    return name === key ? indent!.length : Infinity;
  });
  const least = depths.reduce((a, b) => Math.min(a, b), Infinity);
  return least === Infinity ? undefined : depths.indexOf(least) + 1;
}
