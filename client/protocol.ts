/** The wire types and URL mapping that the server and the shell share. */

/** The version of the partial format. A body without it is not a partial. */
export const PROTOCOL = 2;

/** The folder, below the path prefix, that holds everything Slinkit adds to a site. */
export const RESERVED = "_slinkit/";

/** The query parameter that lists, with commas, the hashes of the layers that the shell holds. */
export const HAVE = "have";

/** The query parameter that asks a server for a partial which refers to no base. */
export const WHOLE = "whole";

/** The query parameter that carries the page's own query string, `?` included. */
export const QUERY = "query";

/** The request header, `Purpose: prefetch`, that keeps a prefetch from rendering a dynamic page. */
export const PREFETCH_HEADER = "purpose";

/** The header of a form that the shell posts, and of a page's answer to it, which is a `Posted`. */
export const FORM_HEADER = "slinkit-form";

/** The response header that stands for a redirect of such a form, which `fetch` would follow. */
export const LOCATION_HEADER = "slinkit-location";

/** The attribute of the empty element that stands where a layer's next container was cut out. */
export const HOLE = "data-slinkit-hole";

/** How much of the text of a `<script>` or `<style>` is enough to recognize it by. */
export const EXCERPT = 64;

/** One container's markup, with the next container cut out. The first layer is the body. */
export interface Layer {
  /** The container's `data-page` value. For a body without one, the outermost layout's name. */
  id: string;
  /** A hash of the markup. */
  hash: string;
  /** The container with its own tags; for the body, what is inside. Absent where it is held. */
  html?: string;
}

/** A page's or a layout's bundled script. */
export interface Script {
  /** The URL of the module. */
  src: string;
  /** The index of the layer that the page or layout is part of; -1 for one around them all. */
  layer: number;
  /** Set for the site's own script, which runs once. Others may export this. */
  persist?: boolean;
}

/** What the shell knows of a page. A full page carries it as JSON. */
export interface Manifest {
  /** The protocol marker. */
  slinkit: typeof PROTOCOL;
  /** Changes when the shell or any of the site's scripts does, and with the import map. */
  build: string;
  /** The path prefix, percent-encoded, with a slash at each end. */
  prefix: string;
  /** The page's final URL path, percent-encoded, prefix included. */
  url: string;
  /** The markup inside `<head>`. A full page lacks it, unless it is dynamic and scripted. */
  head?: string;
  /** The attributes of `<html>`, as the server wrote them. */
  html: Record<string, string>;
  /** The attributes of `<body>`, as the server wrote them. */
  body: Record<string, string>;
  /** The layers, outermost first. In a full page they have no markup, unless it is dynamic. */
  layers: Layer[];
  /** A selector for each layer's element. Layers with the same one can be kept. */
  containers: string[];
  /** The URLs of the scoped style sheets, outermost first. */
  styles: string[];
  /** The site's own script, then those of the layouts and the page, outermost first. */
  scripts: Script[];
  /** The page's `clientData`. */
  data?: unknown;
  /** The page's `transition`, or the default. */
  transition: string;
  /** The `href` of the page's `<base>`, as it was written, or else empty. */
  base: string;
  /** Set where the page is rendered for each request, and so must not be cached. */
  dynamic?: true;
  /** Set where a container has `data-slinkit="auto"`. */
  auto?: true;
  /** Set where the page has a script that is not accounted for. */
  unsettled?: true;
  /** Set, in a full page, where scripts of its own may change it before the shell starts. */
  scripted?: true;
  /** For such a page, a hash of its head, by which to know a partial that is of the same render. */
  headHash?: string;
}

/** The reply to a visit: all that is needed to turn one page into another. */
export interface Partial extends Manifest {
  head: string;
  /** The status that a full load of the page gets. */
  status: number;
}

/** A page's answer to a form that the shell has posted. It can't be asked for again. */
export interface Posted extends Partial {
  /** The full page, for where it can't be visited, as after a deploy. */
  page: string;
}

/** Text, or a stretch of a partial's bases, laid end to end. */
export type Piece = string | [start: number, length: number];

/** A partial without the text that it has in common with other pages. */
export interface Packed {
  /** The protocol marker. */
  slinkit: typeof PROTOCOL;
  /** The names of the bases that hold that text. */
  bases: string[];
  /** The partial's JSON without any markup, then its head, then each layer's markup. */
  texts: Piece[][];
}

/** What stands in place of a partial at the old URL of a page that has moved. */
export interface Moved {
  /** The protocol marker. */
  slinkit: typeof PROTOCOL;
  /** The page's new URL path, percent-encoded, prefix included. */
  moved: string;
}

/** Where a page's partial is. Both paths are relative to the prefix: `a/b/` and `a/b` share one. */
export function partialPath(page: string): string {
  return `${RESERVED}page${`/${page}`.replace(/\/(index\.html)?$/, "")}.json`;
}

/** The inverse of `partialPath`, short of a trailing slash. */
export function pageOfPartial(path: string): string | undefined {
  const match = /^_slinkit\/page(?:\/(.+))?\.json$/s.exec(path);
  return match ? match[1] ?? "" : undefined;
}

/** The folder of the bases. Each is a JSON string, in a file named for it. */
export const BASES = "_slinkit/base/";
