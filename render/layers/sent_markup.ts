/**
 * A page's own scripts may change the DOM before the shell starts. To tell their changes from the
 * server's markup, the shell needs that markup as it was sent.
 */

import { EXCERPT } from "../../client/protocol.ts";
import { contentHash } from "../base/hash.ts";
import { type PartialSource, withLoadManifest } from "./manifest.ts";

const RAW_TEXT = /(<(script|style)\b[^>]*>)(.*?)(?=<\/\2)/gis;
const START_TAG = /^<([^\s/>]+)(?:"[^"]*"|'[^']*'|[^>])*>/;

/**
 * Matches the start of what would end a comment or nest one, and of the end tags that hosts and
 * middleware search for in order to insert their own markup.
 */
const UNSAFE_IN_COMMENT = /--(?=!?>)|<!(?=--)|<\/(?=head|body|html)/gi;

/**
 * Returns the full HTML of a page that has scripts of its own. The shell reads a static page again,
 * so that needs only a hash. A per-request page can't be read again, and so ends with a copy of its
 * markup, in the form that `LoadManifest.scripted` describes.
 */
export function withSentMarkup(source: PartialSource): string {
  const markup = outsideContent(source);
  const scripted = contentHash(markup).slice(0, 8);
  const html = withLoadManifest(source.html, { scripted });
  if (!source.dynamic) return html;
  // Keep twice the excerpt's length, because parsing turns each CRLF into one character.
  const copy = markup.replace(RAW_TEXT, (_, tag, _name, text) => tag + text.slice(0, 2 * EXCERPT));
  // The shell reads the document's last node, and a comment is that only if it follows `</html>`.
  const end = /<\/html>$/i.test(html.trimEnd()) ? "" : "</html>";
  // In a comment the copy needs almost no escapes, so gzip reduces it to references to the page.
  return `${html}${end}<!--${scripted}${copy.replace(UNSAFE_IN_COMMENT, `$&${scripted}`)}-->`;
}

/** Returns a page's HTML without the innermost container's content, which every visit replaces. */
function outsideContent({ html, layers }: PartialSource): string {
  const { start, end } = layers.at(-1)!;
  const opening = layers.length > 1 && START_TAG.exec(html.slice(start));
  return html.slice(0, start) + (opening ? `${opening[0]}</${opening[1]}>` : "") + html.slice(end);
}
