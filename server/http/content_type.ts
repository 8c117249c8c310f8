import { lookup } from "mrmime";

/** Types that the library lacks, or that are named otherwise on the web. */
const EXTRA: Record<string, string> = {
  ico: "image/x-icon",
  eot: "application/vnd.ms-fontobject",
  flac: "audio/flac",
};

const TEXT = /^text\/|[/+](json|xml|javascript)$/;

/** The `Content-Type` for a path. `fallback` is for an extension that says nothing. */
export function contentType(path: string, fallback = "application/octet-stream"): string {
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  const type = Object.hasOwn(EXTRA, extension) ? EXTRA[extension]! : lookup(extension);
  const known = typeof type === "string" ? type : fallback;
  return TEXT.test(known) ? `${known}; charset=utf-8` : known;
}

/** Whether compressing a body of this type is worth it. */
export function isCompressible(type: string): boolean {
  return type.endsWith("charset=utf-8") || /wasm|font\/(ttf|otf)|x-icon/.test(type);
}
