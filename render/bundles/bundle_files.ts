import { createHash } from "node:crypto";
import { posix } from "node:path";
import type { Registry } from "../registry/registry.ts";
import type { BundleOptions } from "./page_code.ts";

/** The length of a bundle file's name, without its extension. */
const NAME_LENGTH = 10;

/** Adds a bundle's code to the output, named for its content as Eleventy would, and gives its URL. */
export function emitBundleFile(
  registry: Registry,
  { bundle, code }: { bundle: string; code: string },
): string {
  const name = createHash("sha256").update(code).digest("base64url").slice(0, NAME_LENGTH);
  const path = pathOf(name, [bundle, registry.bundles.options.get(bundle)!]);
  registry.generated.set(path, () => code);
  return `/${path}`;
}

/** Whether an output path is one that some page's bundle could have. */
export function isBundleFile({ bundles }: Registry, path: string): boolean {
  const name = posix.basename(path).slice(0, NAME_LENGTH);
  return /^[\w-]+$/.test(name) && [...bundles.options].some((it) => pathOf(name, it) === path);
}

function pathOf(name: string, [bundle, options]: [string, BundleOptions]): string {
  const extension = (options.outputFileExtension || bundle).replace(/^\./, "");
  return posix.join("/", options.toFileDirectory || "", `${name}.${extension}`).slice(1);
}
