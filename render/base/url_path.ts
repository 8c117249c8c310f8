/** Percent-encodes a decoded path, so that it is safe in a URL, a header and a host file. */
export function encodePath(path: string): string {
  if (path === "/") return path;
  return encodeURI(path.toWellFormed()).replace(/[?#]/g, encodeURIComponent);
}

/** The URL path, below the prefix and with no leading slash, that an output path is served at. */
export function servedAt(path: string): string {
  return path.replace(/(^|\/)index\.html$/, "$1");
}
