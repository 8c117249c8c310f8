import yaml from "js-yaml";
import { type Data, isPlainObject } from "../base/data.ts";
import { placeAt, SiteError } from "../base/site_error.ts";
import type { Untyped } from "../base/untyped.ts";
import type { YamlLibrary } from "../registry/behavior.ts";
import type { Reading } from "../registry/reading.ts";
import { parseDate } from "./parse_date.ts";
import { doubt } from "./text_file.ts";
import { explainYamlFault } from "./yaml_fault.ts";

/** How many values a document's aliases may stand for, in all. */
const MAX_ALIASED = 1_000_000;

/** The keys of front matter whose values are names, even where they look like numbers or dates. */
const NAME_KEYS = ["title", "tags", "category", "categories"];

/** Leaves every value as text, also where a tag such as `!!int` asks for more. */
const UNREAD = yaml.FAILSAFE_SCHEMA.extend(
  (["scalar", "sequence", "mapping"] as const).map((kind) =>
    new yaml.Type("tag:", { kind, multi: true })
  ),
);

/** Parses YAML. The error for a fault has its line within `text`, and no file. */
export function parseYaml(
  text: string,
  reading: Reading = {},
  library: YamlLibrary = yaml,
): unknown {
  let value: unknown;
  try {
    value = library.load(text, { schema: schemaFor(text, reading, library) });
  } catch (error) {
    throw error instanceof library.YAMLException ? explainYamlFault(error, text) : error;
  }
  if (reading.tidyFiles && isPlainObject(value)) keepNamesAsTyped(value, text);
  if (text.includes("*") && text.includes("&")) checkAliases(value, text);
  if (text.includes("{{") || text.includes(" #")) checkLostText(value, { text, reading });
  return value;
}

/** YAML reads the tag 3.10 as 3.1 and 007 as 7. A number that prints as it was typed stays one. */
function keepNamesAsTyped(data: Data, text: string): void {
  const isRead = (it: unknown): boolean => typeof it === "number" || it instanceof Date;
  const asTyped = (it: unknown, typed: unknown): unknown =>
    isRead(it) && typeof typed === "string" && typed !== String(it) ? typed : it;
  for (const key of NAME_KEYS) {
    const value = data[key];
    if (Array.isArray(value) ? !value.some(isRead) : !isRead(value)) continue;
    const typed = (yaml.load(text, { schema: UNREAD }) as Data)[key];
    data[key] = Array.isArray(value)
      ? value.map((it, index) => asTyped(it, typed?.[index]))
      : asTyped(value, typed);
  }
}

/** The library reads dates in UTC, February 30 as a day in March, and the year 1 as 1901. */
function schemaFor(text: string, reading: Reading, library: YamlLibrary): yaml.Schema {
  const isDoubtful = /\d{4}-(?:00|1[3-9]|[2-9]\d|\d\d?-(?:00|29|[3-9]\d))|[T ](?:2[4-9]|[3-9]\d):/;
  const willDo = (reading.timeZone ?? "UTC") === "UTC" && !isDoubtful.test(text) &&
    !(reading.timeZone && /\b00\d\d-/.test(text));
  if (willDo) return library.DEFAULT_SCHEMA;
  const { timestamp } = (library as Untyped).types;
  function construct(written: string): Date {
    try {
      return parseDate(written, reading);
    } catch (error) {
      const { message, hint } = error as SiteError;
      doubt(new SiteError(message, { ...placeAt(text, text.indexOf(written)), hint }), reading);
      return timestamp.construct(written);
    }
  }
  const type = new library.Type(timestamp.tag, { ...timestamp.options, construct });
  return library.DEFAULT_SCHEMA.extend({ implicit: [type] });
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
