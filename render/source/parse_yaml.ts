import yaml from "js-yaml";
import { placeAt, SiteError } from "../base/site_error.ts";
import type { Untyped } from "../base/untyped.ts";
import type { Reading } from "../registry/reading.ts";
import { parseDate } from "./parse_date.ts";
import { doubt } from "./text_file.ts";
import { explainYamlFault } from "./yaml_fault.ts";

/** How many values a document's aliases may stand for, in all. */
const MAX_ALIASED = 1_000_000;

const { timestamp } = (yaml as Untyped).types;

/** Parses YAML. The error for a fault has its line within `text`, and no file. */
export function parseYaml(text: string, reading: Reading = {}): unknown {
  let value: unknown;
  try {
    value = yaml.load(text, { schema: schemaFor(text, reading) });
  } catch (error) {
    throw error instanceof yaml.YAMLException ? explainYamlFault(error, text) : error;
  }
  if (text.includes("*") && text.includes("&")) checkAliases(value, text);
  if (text.includes("{{") || text.includes(" #")) checkLostText(value, { text, reading });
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

/** Finds values that are valid YAML, and lose what was written: `{{ name }}`, `Issue #3`, `#fff`. */
function checkLostText(
  value: unknown,
  { text, reading }: { text: string; reading: Reading },
): void {
  const risky =
    /^( *(?:- )?[\w-]+: +)(\{\{.*|(?:[^\s"'[{#][^#\n]* )?(#(?:\d|[\da-f]{3,8}\b).*))$/gim;
  let json: string | undefined;
  for (const { 1: key = "", 2: written = "", 3: comment, index } of text.matchAll(risky)) {
    json ??= JSON.stringify(value);
    // The line may be part of a longer text, in which neither sign means anything.
    if (json.includes(JSON.stringify((comment ?? written).trim()).slice(1, -1))) continue;
    const cause = comment
      ? `takes ${comment.trim()} for a comment`
      : "takes {{ for the start of a map";
    const error = new SiteError(`YAML ${cause}, so the text would be lost.`, {
      ...placeAt(text, index + key.length + (comment ? written.indexOf(comment) : 0)),
      hint: `Put the value in quotes: ${key.trim()} ${JSON.stringify(written.trim())}` +
        (comment ? ". For a comment, put a space after the #." : ""),
    });
    doubt(error, reading);
  }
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
