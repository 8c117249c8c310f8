/**
 * The shell's CSS. Each transition is a leave animation and an enter animation, which are used for
 * View Transitions, for the fallback and, reversed, for going back.
 */
const RULES = "[data-slinkit-transition]{view-transition-name:none;" +
  "--slinkit-leave:slinkit-out .15s;--slinkit-enter:slinkit-in .35s;--slinkit-from:0 100vh}" +
  "[data-slinkit-transition=fade]{--slinkit-from:0}" +
  "[data-slinkit-transition=slide-side]{--slinkit-from:50%}" +
  "@keyframes slinkit-out{to{opacity:0}}" +
  "@keyframes slinkit-in{from{opacity:0;translate:var(--slinkit-from)}}" +
  "::view-transition{pointer-events:none}";

/** The transition of a page that names none. */
export const DEFAULT_TRANSITION = "slide-up";

/** The CSS that only visits need: no focus ring on a container, and the progress bar. */
export const VISIT_RULES = "[data-page]:focus{outline:0}" +
  'html[aria-busy]:after{content:"";position:fixed;inset:0;z-index:9999;height:3px;' +
  "background:var(--slinkit-progress,#37f);animation:slinkit-progress 8s .3s both}" +
  "@keyframes slinkit-progress{from{translate:-100%}10%{translate:-40%}}";

/** Resets the shell's stylesheet to its fixed rules plus `more`, a transition's temporary rules. */
export type Style = (more?: string) => void;

/**
 * Adds the shell's stylesheet to the document. It is a constructed stylesheet, which a Content
 * Security Policy doesn't block, and uses `@layer` so that the site's own rules override it.
 * `rules` are added to its fixed rules.
 */
export function addStyles(rules: string): Style {
  const stylesheet = new CSSStyleSheet();
  document.adoptedStyleSheets.push(stylesheet);
  const style: Style = (more = "") => stylesheet.replaceSync(`@layer{${RULES}${rules}${more}}`);
  style();
  return style;
}
