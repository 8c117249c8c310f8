import { statSync } from "node:fs";
import type { Registry } from "../config/registry.ts";
import type { Data } from "../data.ts";
import { SiteError } from "../site_error.ts";
import { placeOfKey, type Template } from "./templates.ts";

/** A page's date: its `date`, else one in its path, else when its file was created. */
export function pageDate(
  registry: Registry,
  { template, data }: { template: Template; data: Data },
): Date {
  const value = registry.dateParsers.reduce(
    (value, parse) => parse.call({ page: data.page }, value) || value,
    data.date,
  ) || /\d{4}-\d{2}-\d{2}/.exec(template.inputPath)?.[0];
  if (!value) return template.virtual ? new Date() : statSync(template.file).birthtime;
  const date = value instanceof Date ? value : new Date(value);
  if (Number.isNaN(date.getTime())) {
    throw new SiteError(`"${value}" is not a date.`, {
      ...placeOfKey(template, "date"),
      hint: "Write it as 2018-10-30.",
    });
  }
  return date;
}
