import type { NextPage } from "../base/page.ts";

/** Old inline sheets, with nothing left in them but their fonts. */
const kept = new Set<Element>();

/** A font that is declared anew is fetched anew, so the old declaration serves in its place. */
export function keepFonts({ added, removed }: NextPage): void {
  const isFont = (rule: CSSRule): rule is CSSFontFaceRule => rule instanceof CSSFontFaceRule;
  const fonts = added.flatMap((it) => rulesOf(it.live)).filter(isFont);
  for (const style of [...kept, ...removed]) {
    if (!rulesOf(style).some(isFont)) continue;
    for (const rule of rulesOf(style)) {
      const twin = fonts.find((it) => it.parentStyleSheet && it.cssText === rule.cssText);
      const isStale = !isFont(rule) ||
        fonts.some((it) => it.style.fontFamily === rule.style.fontFamily);
      if (twin || isStale) drop(twin ?? rule);
    }
    if (!kept.has(style)) removed.splice(removed.indexOf(style), 1);
    kept.add(style);
    if (!rulesOf(style)[0]) removed.push(style);
  }
}

function rulesOf(node: Element): CSSRule[] {
  return [...node.matches?.("head>style") && (node as HTMLStyleElement).sheet?.cssRules || []];
}

function drop(rule: CSSRule): void {
  const sheet = rule.parentStyleSheet!;
  sheet.deleteRule([...sheet.cssRules].indexOf(rule));
}
