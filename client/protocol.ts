/** The wire types and URL mapping that the server and the shell share. */

/** The version of the partial format. A response without this number is not a partial. */
export const PROTOCOL = 3;

/** The folder, below the path prefix, that holds everything Slinkit adds to a site. */
export const RESERVED = "_slinkit/";

/** The query parameter that names the dictionaries that the shell has, joined by commas. */
export const HAVE = "have";

/** The query parameter that carries the page's own query string, `?` included. */
export const QUERY = "query";

/** The request header that keeps a prefetch from rendering a dynamic page. */
export const PREFETCH_HEADERS = { purpose: "prefetch" };

/** The request header that marks a form post from the shell. */
export const FORM_HEADER = "slinkit-form";

/**
 * The response header that carries a form post's redirect. `fetch` would follow a real redirect.
 */
export const LOCATION_HEADER = "slinkit-location";

/** How many characters of a node's text are compared to recognise it, as for a long `<script>`. */
export const EXCERPT = 64;

/** The scope of the dictionary of the whole site. */
export const SITE = "*";

/** A page's or a layout's bundled script. */
export interface Script {
  /** The URL of the module. */
  src: string;
  /** The index of the layer that the page or layout belongs to, or -1 if it is outside them all. */
  layer: number;
  /**
   * Whether the script keeps running while its layer is kept. It is set for the site-wide script,
   * and other scripts may export it.
   */
  persist?: boolean;
}

/**
 * What the shell can't read from a page's markup. The page embeds it as JSON at the end of its
 * head. Every reader downloads it, so a member that has its default value is left out.
 */
export interface Manifest {
  /**
   * The build id. It changes when the shell, any of the site's scripts or the import map changes.
   * It is always the first of these members in the JSON.
   */
  build: string;
  /** The path prefix, percent-encoded, with a slash at each end. Default: `/`. */
  prefix?: string;
  /** The page's `transition`. Default: `slide-up`. */
  transition?: string;
  /** The site's own script, then those of the layouts and the page, outermost first. */
  scripts?: Script[];
  /** Set if the body or a container has `data-slinkit="auto"`. */
  auto?: true;
  /** Set if the page has a `<body onload>`, or a script that is not marked `once` or `each`. */
  unsettled?: true;
  /**
   * A CSS selector for each layer's element, starting with the body. A visit can keep a layer whose
   * selector is the same.
   */
  containers: string[];
  /** The page's `clientData`. */
  data?: unknown;
}

/**
 * The members of the manifest that only a full page load needs. They come before `build` in the
 * JSON, and a partial's text is the page's HTML without them.
 */
export interface LoadManifest {
  /**
   * Set if the page's own scripts may change the DOM before the shell starts. The shell then needs
   * the server's markup, and reads the page again. This hash shows whether it is still the same.
   *
   * A per-request page can't be read again, so it ends with a comment that holds this hash and then
   * its markup. That lacks the innermost container's content, and has only excerpts of scripts and
   * styles. The hash also breaks up any text that a comment can't hold.
   */
  scripted?: string;
  /** The name of the site's dictionary, if the page is much like it and yet can't give it. */
  uses?: string;
  /** The length of the text that `gives` refers to. It differs if a host has edited the page. */
  size?: number;
  /** The dictionaries that the shell can rebuild from this page, and so need not download. */
  gives?: Excerpts[];
}

/**
 * Literal text, or a range of some other text. The range starts `skip` characters after the end of
 * the range before it, which keeps the numbers short.
 */
export type Piece = string | [skip: number, length: number];

/**
 * A dictionary, as pieces of a page. A dictionary is text that other pages have too, and its `scope`
 * says which: `SITE`, a section as `sectionOf` gives it, or the `data-page` of a layout's container.
 */
export type Excerpts = [name: string, scope: string, text: Piece[]];

/** The JSON that the shell fetches for a visit: a page's HTML, less the text that the shell has. */
export interface Partial {
  /** The protocol version. */
  slinkit: typeof PROTOCOL;
  /** The names of the dictionaries that `text` refers to, as if they were joined in this order. */
  uses?: string[];
  /** The page's HTML. */
  text: Piece[];
  /** The page's URL path, percent-encoded, prefix included. Default: the path with a final slash. */
  url?: string;
  /** Set if the page is rendered for each request, and so must not be cached. */
  dynamic?: true;
  /** For a page that has moved, its new URL path, written like `url`. Then `text` is empty. */
  moved?: string;
  /** The dictionaries that the shell can rebuild from the page. */
  gives?: Excerpts[];
}

/**
 * The ending of the path of a page's second partial, which is smaller because it refers to the
 * markup that the pages of its section share. No ordinary partial's path can end like this, and a
 * host's rule for a folder of partials covers both.
 */
export const IN_SECTION = "/index.html.json";

/**
 * Returns the path of a page's partial. Both paths are relative to the path prefix. The pages
 * `a/b/` and `a/b` have the same partial. With `inSection`, it returns the path of a smaller
 * partial, for a shell that has the dictionary of the page's section.
 */
export function partialPath(page: string, inSection?: boolean): string {
  return `${RESERVED}page/${page}`.replace(/\/(index\.html)?$/, "") +
    (inSection ? IN_SECTION : ".json");
}

/**
 * Returns the section of a percent-encoded path below the prefix: `docs/` for `docs/a/`, and the
 * empty string for a page at the top, such as `docs/` itself.
 */
export function sectionOf(page: string): string {
  return /^[^/]*\/(?=.)|/.exec(page)![0];
}

/** Returns the page path for a partial's path, without a trailing slash. Inverts `partialPath`. */
export function pageOfPartial(path: string): string | undefined {
  const match = /^_slinkit\/page(?:\/(.+?))??(?:\/index\.html)?\.json$/s.exec(path);
  return match ? match[1] ?? "" : undefined;
}

/**
 * The folder of the shared dictionaries. Each is a file, `NAME.json`, that holds one JSON string.
 */
export const BASES = "_slinkit/base/";
