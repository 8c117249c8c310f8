import { basename } from "node:path";
import { RESERVED } from "../../client/protocol.ts";
import type { Output } from "../registry/output.ts";

/** The output folder of the shell, scripts and scoped sheets. Every name in it holds a hash. */
export const ASSETS_FOLDER = `${RESERVED}assets/`;

/** The files that a URL in a sheet may publish. Any other might be a source or a secret. */
export const MEDIA =
  /\.(avif|gif|jpe?g|jxl|a?png|svgz?|webp|bmp|ico|cur|woff2?|tt[fc]|otf|eot|css)$/i;

/** A source file's name without extensions, in characters that every URL and host takes. */
export function assetStem(file: string): string {
  return basename(file).replace(/(\.client)?\.\w+$/, "").replace(/[^\w-]+/g, "-").toLowerCase();
}

/** The URL of the asset with a hashed name. */
export function assetUrl(registry: Output, name: string): string {
  return encodeURI(registry.pathPrefix) + ASSETS_FOLDER + name;
}
