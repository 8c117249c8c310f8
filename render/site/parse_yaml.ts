import yaml from "js-yaml";
import type { Loose } from "../data.ts";
import { placeAt, SiteError } from "../site_error.ts";
import { parseDate } from "./parse_date.ts";
import { doubt, type Reading } from "./text_file.ts";

/** How many values a document's aliases may stand for, in all. */
const MAX_ALIASED = 1_000_000;

const { timestamp } = (yaml as Loose).types;

/** Parses YAML. The error for a fault has its line within `text`, and no file. */
export function parseYaml(text: string, reading: Reading = {}): unknown {
  let value: unknown;
  try {
    value = yaml.load(text, { schema: schemaFor(text, reading) });
  } catch (error) {
    throw error instanceof yaml.YAMLException ? explain(error, text) : error;
  }
  if (text.includes("*") && text.includes("&")) checkAliases(value, text);
  return value;
}

/** The library reads dates in UTC, and February 30 as a day in March. Elsewhere it will do. */
function schemaFor(text: string, reading: Reading): yaml.Schema {
  const isDoubtful = /\d{4}-(?:00|1[3-9]|[2-9]\d|\d\d?-(?:00|29|[3-9]\d))|[T ](?:2[4-9]|[3-9]\d):/;
  if ((reading.timeZone ?? "UTC") === "UTC" && !isDoubtful.test(text)) return yaml.DEFAULT_SCHEMA;
  function construct(written: string): Date {
    try {
      return parseDate(written, reading);
    } catch (error) {
      const { message, hint } = error as SiteError;
      doubt(new SiteError(message, { ...placeAt(text, text.indexOf(written)), hint }), reading);
      return timestamp.construct(written);
    }
  }
  const type = new yaml.Type(timestamp.tag, { ...timestamp.options, construct });
  return yaml.DEFAULT_SCHEMA.extend({ implicit: [type] });
}

/** Aliases share one value, so parsing is cheap. Merging or printing it is what would never end. */
function checkAliases(document: unknown, text: string): void {
  const sizes = new Map<object, number>();
  let aliased = 0;
  function sizeOf(value: unknown): number {
    if (typeof value === "string") return 1 + Math.floor(value.length / 100);
    if (typeof value !== "object" || value === null) return 1;
    const known = sizes.get(value);
    if (known !== undefined) {
      aliased += known;
      return known;
    }
    // An alias inside its own anchor has no end.
    sizes.set(value, Infinity);
    const size = Object.values(value).reduce((sum: number, it) => sum + sizeOf(it), 1);
    sizes.set(value, size);
    return size;
  }
  sizeOf(document);
  if (aliased <= MAX_ALIASED) return;
  throw new SiteError("The aliases in this YAML expand past the limit of 1,000,000 values.", {
    ...placeAt(text, text.lastIndexOf("*")),
    hint: "Use fewer aliases inside anchors, and none inside its own anchor.",
  });
}

/** The library names the rule that failed. People need the slip that they made. */
function explain({ reason, mark }: yaml.YAMLException, text: string): SiteError {
  const lines = text.split(/\r\n?|\n/);
  const at = Math.min(mark?.line ?? 0, text.trimEnd().split(/\r\n?|\n/).length - 1);
  const fault = (cause: string, hint: string, index = at, column = mark?.column ?? 0): SiteError =>
    new SiteError(`This is not valid YAML: ${cause}.`, {
      line: index + 1,
      column: index === mark?.line || column !== mark?.column ? column + 1 : undefined,
      hint,
    });

  if (/duplicated/.test(reason)) {
    return fault("a key is set twice", "Remove or rename one of them.");
  }
  if (/max[A-Z]/.test(reason)) return fault(reason, "Nest and merge less: this is a limit.");
  // The parser often notices only on the line after the slip.
  for (const index of [at, at - 1]) {
    const line = lines[index] ?? "";
    const [, key = "", value = ""] = /^(\s*(?:- )?[^\s:#][^:]*: +)(.*?)\s*$/.exec(line) ?? [];
    const quoted = `Put the value in quotes: ${key.trim()} ${JSON.stringify(value)}`;
    if (/^ *\t/.test(line)) {
      return fault("a tab indents this line", "Indent with spaces.", index, line.indexOf("\t"));
    }
    const colon = /^[^"'[{|>&!#]/.test(value) ? value.replace(/ #.*/, "").search(/:(\s|$)/) : -1;
    if (colon >= 0) return fault("the value has a colon in it", quoted, index, key.length + colon);
    if (index === at && /^([@`%*]|\{[{%]|(["']).*\2\s*[^\s#]|\[.*\]\s*[^\s#])/.test(value)) {
      return fault(`the value starts with ${value[0]}`, quoted, index, key.length);
    }
    if (/^\s*[\w-]+:[^ \t/]/.test(line)) {
      const hint = "Put an ordinary space after the colon.";
      return fault("no space follows the key", hint, index, line.indexOf(":") + 1);
    }
  }
  const open = lines.findLastIndex((line, index) => index <= at && /: +(["'])(?!.*\1)/.test(line));
  if (open >= 0) return fault("a quote is never closed", "Close it at the end of the value.", open);
  return fault(reason, "Check the indentation, and put quotes around a value with punctuation.");
}
