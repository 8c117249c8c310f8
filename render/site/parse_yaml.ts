// @ts-types="@types/js-yaml"
import yaml from "js-yaml";
import { SiteError } from "../site_error.ts";

/** Parses YAML. The error for a fault has its line within `text`, and no file. */
export function parseYaml(text: string): unknown {
  try {
    return yaml.load(text);
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    throw new SiteError(`This is not valid YAML: ${error.reason}.`, {
      line: error.mark.line + 1,
      column: error.mark.column + 1,
      hint: "Check the indentation, and put quotes around a value with punctuation in it.",
    });
  }
}
