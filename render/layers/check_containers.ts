import { SiteError } from "../base/site_error.ts";
import type { Template } from "../source/templates.ts";
import type { Container } from "./outline.ts";

/** An element with an empty `data-page`, as it is written or as a minifier leaves it. */
const NAMELESS = /<[a-z][^<>]*\sdata-page(?:=""|='')?[\s>]/i;

/** A layout that read `slinkit.page`, and so should have written a container. */
export interface Opening {
  layout: Template;
  /** The value that it read. */
  id: string;
  /** The markup that the container should hold. */
  content: string;
}

/** The warning for a layout whose container is missing or doesn't hold `content`, if it needs one. */
export function checkContainer(
  { layout, content }: Opening,
  { text, container }: { text: string; container: Container | undefined },
): SiteError | undefined {
  if (container && holds(text, { container, content })) return undefined;
  const index = layout.text.split("\n").findIndex((line) => line.includes("slinkit.page"));
  const problem = container
    ? "The data-page element does not hold the layout's content, so visits can't swap it."
    : "The layout reads slinkit.page, but no element in <body> has it as its data-page.";
  return new SiteError(problem, {
    file: layout.file,
    line: index < 0 ? undefined : layout.lineOffset + index + 1,
    hint: "Put `data-page` on an element around `content`. In Pug, indent `!= content` under it.",
  });
}

/**
 * The warning for a page in which no layout read `slinkit.page`, and that has a container all the
 * same. Only its hint names the page, so that it is heard once.
 */
export function checkUnopened(html: string, page: Template): SiteError | undefined {
  if (!html.includes("data-slinkit=") || !NAMELESS.test(html)) return undefined;
  return new SiteError("A data-page is empty, so its page gets no visits and no transitions.", {
    hint:
      `The first is ${page.inputPath}. Only a layout has slinkit.page: name the template with ` +
      "`layout:` in the page's data, in place of `extends`, and pass the value on to a partial.",
  });
}

function holds(
  text: string,
  { container, content }: { container: Container; content: string },
): boolean {
  const wanted = content.trim();
  if (wanted === "" || text.slice(container.start, container.end).includes(wanted)) return true;
  // A transform may have changed the content. Then only an empty container is surely wrong.
  return !container.empty && !text.includes(wanted);
}
