/** Who may keep a response, and for how long. */
export type Lifetime =
  /** Its name changes when it does. */
  | "immutable"
  /** The same for everyone until the next deploy. Browsers check it each time. */
  | "deploy"
  /** The site's middleware has seen the request, so no shared cache may answer in its place. */
  | "private"
  | "never";

/** The `Cache-Control` of hashed files, on the server and in host files. */
export const IMMUTABLE = "public, max-age=31536000, immutable";

/** The headers for each lifetime. With `cdn`, Deno Deploy keeps what lasts until the next deploy. */
export function cachingHeaders(cdn: boolean): Record<Lifetime, Record<string, string>> {
  return {
    immutable: { "cache-control": IMMUTABLE },
    deploy: {
      "cache-control": "max-age=0, must-revalidate",
      ...cdn && { "deno-cdn-cache-control": "public, s-maxage=31536000" },
    },
    private: { "cache-control": "private, no-cache" },
    never: { "cache-control": "private, no-store" },
  };
}
