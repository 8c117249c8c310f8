import { basename } from "node:path";
import { RESERVED } from "../../client/protocol.ts";
import type { Output } from "../registry/output.ts";

/** The output folder of the shell, scripts and scoped sheets. Every name in it holds a hash. */
export const ASSETS_FOLDER = `${RESERVED}assets/`;

/** A source file's name without extensions, in characters that every URL and host takes. */
export function assetStem(file: string): string {
  return basename(file).replace(/(\.client)?\.\w+$/, "").replace(/[^\w-]+/g, "-").toLowerCase();
}

/** The URL of the asset with a hashed name. */
export function assetUrl(registry: Output, name: string): string {
  return encodeURI(registry.pathPrefix) + ASSETS_FOLDER + name;
}
