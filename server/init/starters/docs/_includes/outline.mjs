import { reveal } from "./scroll.mjs";

/** Marks, in the table of contents, the section that the reader is in. */
export function followReader(outline, signal) {
  const column = outline.querySelector(".beside");
  const links = [...column.querySelectorAll("a")];
  const headings = links.map((link) => document.getElementById(link.getAttribute("href").slice(1)));
  const topOf = (heading) => heading.getBoundingClientRect().top;
  let marked;

  function current() {
    const shown = headings.filter((it) => it.offsetParent && topOf(it) < innerHeight);
    const isAtEnd = scrollY > 0 &&
      scrollY + innerHeight > document.documentElement.scrollHeight - 2;
    // The last sections may be too short ever to reach the top.
    if (isAtEnd) return shown.find((it) => it.matches(":target") && topOf(it) > 0) ?? shown.at(-1);
    const line = parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) + 24;
    return shown.findLast((it) => topOf(it) < line);
  }

  function mark() {
    const link = links[headings.indexOf(current())];
    if (link === marked) return;
    marked?.removeAttribute("aria-current");
    marked = link;
    link?.setAttribute("aria-current", "location");
    if (link) reveal(link, column);
  }

  for (const type of ["scroll", "resize", "hashchange"]) addEventListener(type, mark, { signal });
  mark();
}
