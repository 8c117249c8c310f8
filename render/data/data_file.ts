import { Buffer } from "node:buffer";
import { extname, resolve } from "node:path";
import type { Data } from "../base/data.ts";
import { importModule } from "../base/import_module.ts";
import { inFile } from "../base/site_error.ts";
import type { Cascading, DataFormat } from "../registry/data_rules.ts";
import type { Reading } from "../registry/reading.ts";
import { parseJson } from "../source/parse_json.ts";
import { readBytes, readText } from "../source/text_file.ts";

/** The extensions of data files that are modules, from lowest to highest priority. */
export const MODULE_EXTENSIONS = ["mts", "cts", "ts", "mjs", "cjs", "js"];

/** Reads a data file. If a module exports a function, it is called with `argument`. */
export async function readDataFile(
  registry: Cascading,
  { inputPath, argument }: { inputPath: string; argument: Data },
): Promise<unknown> {
  const file = resolve(registry.root, inputPath);
  const written = extname(file).slice(1);
  const extension = registry.dataFormats.has(written) ? written : written.toLowerCase();
  try {
    // Eleventy 3 reads no TypeScript, so a site may have a parser of its own for it.
    const hasParser = extension.endsWith("ts") && registry.dataFormats.has(extension);
    if (MODULE_EXTENSIONS.includes(extension) && !hasParser) {
      const module = await importModule(file);
      const value = "default" in module ? module.default : { ...module };
      registry.tracking?.data?.(inputPath, value);
      if (typeof value !== "function") return value;
      const result = await value(argument);
      registry.tracking?.data?.(`the result of ${inputPath}`, result);
      return result;
    }
    const format = registry.dataFormats.get(extension) ?? { parser: parseJson };
    if (format.read === false) return await format.parser(inputPath, inputPath);
    const read = readContents(file, format, registry);
    const isTrimmed = registry.trimsDataFiles && format.parser !== parseJson;
    const contents = isTrimmed && typeof read === "string" ? read.trim() : read;
    return contents.length === 0 ? {} : await format.parser(contents, inputPath);
  } catch (error) {
    throw inFile(error, { file });
  }
}

function readContents(
  file: string,
  { encoding = "utf8" }: DataFormat,
  { tidyFiles, warn }: Reading,
): string | Buffer {
  if (encoding === "utf8" || encoding === "utf-8") return readText(file, { tidyFiles, warn });
  const bytes = readBytes(file);
  return encoding && Buffer.isEncoding(encoding) ? bytes.toString(encoding) : bytes;
}
