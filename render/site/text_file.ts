import { readFileSync } from "node:fs";

/** Reads one of the site's text files. Every page, layout, include and data file comes this way. */
export function readText(file: string): string {
  return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
}
