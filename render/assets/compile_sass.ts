import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as sass from "sass";
import { folderOf, type Registry } from "../config/registry.ts";
import { type Fault, SiteError } from "../site_error.ts";

/** Compiles a Sass file. Imports are found beside it, in the includes, the input and packages. */
export function compileSass(file: string, registry: Registry): string {
  try {
    return sass.compile(file, {
      style: registry.mode === "dev" ? "expanded" : "compressed",
      charset: false,
      loadPaths: [
        folderOf(registry, "includes"),
        folderOf(registry, "input"),
        join(registry.root, "node_modules"),
      ],
      logger: {
        warn(message, { deprecation, span }) {
          if (!deprecation) registry.warn(new SiteError(message, placeOf(span, file)));
        },
      },
    }).css;
  } catch (error) {
    if (!(error instanceof sass.Exception)) throw error;
    throw new SiteError(error.sassMessage, { ...placeOf(error.span, file), cause: error });
  }
}

function placeOf(span: sass.SourceSpan | undefined, fallback: string): Fault {
  if (span?.url?.protocol !== "file:") return { file: fallback };
  const { line, column } = span.start;
  return { file: fileURLToPath(span.url.href), line: line + 1, column: column + 1 };
}
