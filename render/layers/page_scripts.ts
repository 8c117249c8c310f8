import { escapeHtml } from "../base/escape_html.ts";
import type { Container, Outline } from "./outline.ts";
import { attributesAt, scanTags, type Tag } from "./scan_tags.ts";

const MARK = "data-slinkit";

/** The types of script that a browser runs. Any other is a data block. */
const RUNS = /^(|module|(text|application)\/(x-)?(java|ecma)script[\d.]*)$/i;

/** What a page's own `<script>` tags mean for visits. */
export interface PageScripts {
  /** The page, with any sheets marked that the shell has to tell from those that scripts add. */
  text: string;
  /** The tags that would run on a fresh load, and that say nothing of visits. */
  unsettled: Tag[];
  /** The first tag that is marked `once` or `each`. */
  firstMarked?: Tag;
  /** The text of the page's import maps. */
  importMap: string;
}

/** Sorts a finished page's scripts, apart from the shell at its URL. */
export function readScripts(html: string, shell: string): PageScripts {
  if (!/<script/i.test(html)) return { text: html, unsettled: [], importMap: "" };
  const tags = scanTags(html);
  const scripts = tags.filter((it) => it.name === "script" && it.attributes.src !== shell);
  const running = scripts.filter(({ attributes }) =>
    RUNS.test(attributes.type?.trim() ?? "") &&
    (attributes.nomodule === undefined || attributes.type === "module")
  );
  const hasOnce = running.some((it) => it.attributes[MARK] === "once");
  const text = hasOnce ? markSheets(html, tags) : html;
  if (text !== html) return readScripts(text, shell);
  const isMarked = (tag: Tag): boolean => /^(once|each)$/.test(tag.attributes[MARK] ?? "");
  return {
    text,
    unsettled: running.filter((it) => !isMarked(it)),
    firstMarked: running.find(isMarked),
    importMap: scripts.filter((it) => it.attributes.type === "importmap").map((it) => it.text)
      .join(),
  };
}

/** The sheets that the server puts in a container leave with it. Those of a `once` script stay. */
function markSheets(html: string, tags: Tag[]): string {
  const first = html.search(/\sdata-page\s*=/);
  return tags
    .filter(({ name, start, attributes, isInert }) =>
      start > first && !isInert && !(MARK in attributes) &&
      (name === "style" || attributes.rel?.toLowerCase() === "stylesheet")
    )
    .reduceRight((text, { name, start }) => {
      const end = start + 1 + name.length;
      return `${text.slice(0, end)} ${MARK}="page"${text.slice(end)}`;
    }, html);
}

/** Whether the body or any container has `data-slinkit="auto"`. */
export function isAuto(
  text: string,
  { bodyAttributes }: Outline,
  containers: Container[],
): boolean {
  return [bodyAttributes, ...containers.map((it) => attributesAt(text, it.start))]
    .some((attributes) => attributes[MARK] === "auto");
}

/** The tag of one of the shell's scripts that have to run while the page is being parsed. */
export function earlyTag(src: string): string {
  return `<script src="${escapeHtml(src)}" ${MARK}="once"></script>`;
}
