import { placeAt, SiteError } from "../base/site_error.ts";
import type { Page } from "../routes/page.ts";
import type { Tag } from "./scan_tags.ts";

/** How much of an inline script names it. */
const NAME_LENGTH = 48;

const MARKS = 'data-slinkit="each" to run it on every visit, or data-slinkit="once" if one run ' +
  "serves every page";

/**
 * The warning for a script that is not accounted for. It is the same on every page with that
 * script, apart from its hint, and so is heard once.
 */
export function scriptWarning(tag: Tag, { page, auto }: { page: Page; auto: boolean }): SiteError {
  const src = tag.attributes.src?.replace(/\?.*/s, "");
  const name = src ? `The script ${src}` : `The inline script \`${excerptOf(tag.text)}\``;
  const place = placeOf(src ?? tag.text.trim().split("\n")[0]!.trim(), page);
  return auto
    ? new SiteError(`${name} turns visits into loads.`, {
      ...place,
      hint: `It is in ${page.url}. For visits, give its tag ${MARKS}.`,
    })
    : new SiteError(`${name} knows nothing of visits, and may be dead or run twice after one.`, {
      ...place,
      hint: `It is in ${page.url}. Give its tag ${MARKS}. Or put data-slinkit="auto" on the ` +
        "data-page element, and the browser loads such pages.",
    });
}

/** The warning for a `<body onload>`, which no mark can settle. */
export function onloadWarning(page: Page): SiteError {
  return new SiteError("The onload of <body> does not run on a visit.", {
    ...placeOf("onload", page),
    hint: `It is in ${page.url}. Move its code to a <script data-slinkit="each">.`,
  });
}

/** Without its strings and numbers, which may differ from page to page. */
function excerptOf(code: string): string {
  const line = code.trim().slice(0, 20 * NAME_LENGTH)
    .replace(/(["'`]).*?\1|\b\d+/g, "…").replace(/\s+/g, " ");
  return line.length > NAME_LENGTH ? `${line.slice(0, NAME_LENGTH)}…` : line;
}

/** Where some text stands in a page or its layouts. What an include wrote has no known place. */
function placeOf(text: string, page: Page): { file?: string; line?: number } {
  for (const template of [...page.layouts, page.template]) {
    const offset = text ? template.text.indexOf(text) : -1;
    if (offset < 0) continue;
    return { file: template.file, line: template.lineOffset + placeAt(template.text, offset).line };
  }
  return {};
}
