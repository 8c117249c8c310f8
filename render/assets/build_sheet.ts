import { readFileSync, statSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as sass from "sass";
import type { Build } from "../base/build_cache.ts";
import { contentHash } from "../base/hash.ts";
import { type Fault, SiteError } from "../base/site_error.ts";
import { folderOf } from "../registry/folders.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import type { AssetFiles } from "./asset_builds.ts";
import { assetStem } from "./asset_names.ts";
import { scopeCss } from "./scope_css.ts";

/** A compiled sheet, with the files that it refers to. An empty one has no name. */
export interface Sheet extends AssetFiles {
  name?: string;
}

const URL_VALUE = /\burl\(\s*(["']?)(.*?)\1\s*\)|"(?:\\.|[^"\\])*"/g;
const MEDIA = /\.(avif|gif|jpe?g|png|svg|webp|ico|cur|woff2?|ttf|otf|eot|css)$/i;

/** Compiles a Sass file, and scopes it to the container `scope`. */
export function buildSheet(
  registry: Run & Output,
  { file, scope }: { file: string; scope: string | undefined },
): Build<Sheet> {
  const { css, loadedUrls } = compile(registry, file);
  const inputs = loadedUrls.filter(({ protocol }) => protocol === "file:")
    .map(({ href }) => fileURLToPath(href));
  const binary: Record<string, string> = {};

  /** The sheet is served from another folder than its source, so what is beside it comes along. */
  function relocate(url: string): string {
    if (/^\/(?!\/)/.test(url)) {
      return url.startsWith(registry.pathPrefix) ? url : registry.pathPrefix + url.slice(1);
    }
    const target = /^([a-z][\w+.-]*:|\/\/|#)/i.test(url)
      ? null
      : URL.parse(url, pathToFileURL(file));
    if (!target || !MEDIA.test(target.pathname)) return url;
    const source = fileURLToPath(target);
    inputs.push(source);
    if (!statSync(source, { throwIfNoEntry: false })?.isFile()) {
      const hint = `Put it in ${dirname(source)}, or start the path with / to name a served file.`;
      registry.warn(new SiteError(`url(${url}) names no file.`, { file, hint }));
      return url;
    }
    const bytes = readFileSync(source);
    const name = `${assetStem(source)}.${contentHash(bytes)}${extname(source)}`;
    binary[name] = bytes.toString("base64");
    return name + target.hash;
  }

  const scoped = scopeCss(css, scope).replace(
    URL_VALUE,
    (whole, quote = "", url?: string) => url ? `url(${quote}${relocate(url)}${quote})` : whole,
  );
  if (scoped.trim() === "") return { value: { files: {} }, inputs };
  // A static host may not say what the encoding is.
  const text = /\P{ASCII}/u.test(scoped) ? `@charset "UTF-8";${scoped}` : scoped;
  const name = `${assetStem(file)}.${contentHash(text)}.css`;
  return { value: { name, files: { [name]: text }, binary }, inputs };
}

/** Imports are found beside the file, and then in the includes, the input and the packages. */
function compile(registry: Run & Output, file: string): sass.CompileResult {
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
    });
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
