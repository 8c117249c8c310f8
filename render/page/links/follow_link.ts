import { posix } from "node:path";
import { unescape } from "node:querystring";
import { placeAt, SiteError } from "../../base/site_error.ts";
import { encodePath } from "../../base/url_path.ts";
import type { Routing } from "../../registry/route_rules.ts";
import type { Index } from "../../routes/index_site.ts";
import type { Page } from "../../routes/page.ts";
import { createTargetFinder } from "./find_target.ts";
import { createPublisher } from "./publish_file.ts";

/** A URL in a page's content. */
export interface Link {
  url: string;
  /** The name of the element that holds it. */
  tag: string;
  page: Page;
  /** Whether a visitor may have had a part in the content. */
  isPerRequest: boolean;
}

/** Gives the URL that leads where a link's writer meant from any page, and whether theirs works. */
export type FollowLink = (link: Link) => { url: string; works: boolean } | undefined;

/** A follower over one index. It publishes files, and warns of a link that leads nowhere. */
export function createFollower(registry: Routing, index: Index): FollowLink {
  const { routes } = index;
  const { sourceFirst, top, missing, elsewhere } = registry.relativeLinks!;
  const findTarget = createTargetFinder(registry, index);
  const publish = createPublisher(registry, routes);
  const isRoute = (url: string): boolean =>
    [url, posix.join(url, "index.html"), `${url}.html`]
      .some((it) => routes.has(it.slice(1).normalize()));

  return ({ url, tag, page, isPerRequest }) => {
    const [, written, rest] = /^([^?#]*)(.*)$/s.exec(url)!;
    if (!written || /^([a-z][\w+.-]*:|\/\/)/i.test(written) || tag === "base") return undefined;
    const decoded = unescape(written);
    // Windows' editors write the other slash.
    const path = decoded.replaceAll("\\", "/");
    const isFromTop = path.startsWith("/");
    const mayBeUrl = isFromTop && tag !== "img" && !/\.mdx?$/i.test(path);
    if (path.includes("\0") || mayBeUrl && (!top || isRoute(path))) return undefined;
    const line = lineOf([written, decoded], page);
    // What a visitor typed must publish nothing, and a URL that code made is that code's to serve.
    if (!line && (isPerRequest || isFromTop)) return undefined;

    const from = (page.url || "/").replace(/[^/]*$/, "");
    const inBrowser = posix.join(isFromTop ? "/" : from, path.replace(/(^|\/)\.\.?$/, "$&/"));
    const leadTo = (to: string) => ({
      // The prefix is added later to a page's URL, but a file's may look as if it had it.
      url: encodePath(to.endsWith("/") ? to : registry.pathPrefix + to.slice(1)) + rest,
      works: to === inBrowser && path === decoded,
    });
    const isServed = (page.url || isFromTop) && isRoute(inBrowser);
    if (isServed && !sourceFirst) return leadTo(inBrowser);
    const target = findTarget(path, page);
    if (target && "url" in target) return leadTo(target.url);
    const other = target && "path" in target && elsewhere?.(target.path, target.isFolder);
    if (other) return { url: other + rest, works: false };
    if (isServed) return leadTo(inBrowser);
    // The site copies what its pages link to by rules of its own.
    if (registry.generatesAnywhere) return undefined;
    if (target && "file" in target) return leadTo(`/${publish(target.file, page)}`);
    // A page for each request may stand at any depth, among routes that only the server knows.
    if ((isPerRequest || mayBeUrl) && !target) return undefined;
    const away = !target && !isFromTop &&
      missing?.(posix.join(posix.dirname(page.template.inputPath), path), tag);
    if (away) return { url: away + rest, works: false };

    const message = `The ${tag === "img" ? "image" : "link to"} ${decoded} ` +
      (target ? `leads nowhere: it ${target.reason}.` : "leads nowhere.");
    const hint = target?.hint ?? "No page or file has that path. Correct it, or add the file.";
    registry.warn(new SiteError(message, { file: page.template.file, line, hint }));
    // It stays as it is, and a page that shows this one's content won't take it for its own.
    return { ...leadTo(inBrowser), works: true };
  };
}

/** The line on which a page's source has a URL: best as a link, else as any whole word. */
function lineOf(spellings: string[], { template: { text, lineOffset } }: Page): number | undefined {
  const url = spellings.map((it) => it.replace(/[^\w\s/]/g, (sign) => `\\u${hex(sign)}`)).join("|");
  const at = [String.raw`(\]\(|\]:|=)\s*["'<]?`, String.raw`[\s"'(,]`]
    .map((lead) => text.search(new RegExp(`(?<=${lead})(${url})(?![^\\s"')>?#,])`)))
    .find((it) => it >= 0);
  return at === undefined ? undefined : placeAt(text, at).line + lineOffset;
}

function hex(sign: string): string {
  return sign.charCodeAt(0).toString(16).padStart(4, "0");
}
