/** A transition is two animations, which serve View Transitions, the fallback and Back alike. */
const RULES = "[data-slinkit-transition]{view-transition-name:none;" +
  "--slinkit-leave:slinkit-out .15s;--slinkit-enter:slinkit-in .35s;--slinkit-from:0 100vh}" +
  "[data-slinkit-transition=fade]{--slinkit-from:0}" +
  "[data-slinkit-transition=slide-side]{--slinkit-from:50%}" +
  "@keyframes slinkit-out{to{opacity:0}}" +
  "@keyframes slinkit-in{from{opacity:0;translate:var(--slinkit-from)}}" +
  "::view-transition{pointer-events:none}" +
  "[data-page]:focus{outline:0}" +
  'html[aria-busy]::after{content:"";position:fixed;inset:0;z-index:9999;height:3px;' +
  "background:var(--slinkit-progress,#37f);animation:slinkit-progress 8s .3s both}" +
  "@keyframes slinkit-progress{from{translate:-100%}10%{translate:-40%}}";

/** Sets the shell's rules, with those that a transition needs for the moment. */
export type Style = (more?: string) => void;

/**
 * Gives the document a sheet for the shell. A constructed one needs no leave from a page's CSP,
 * and in a layer it yields to any rule of the site's.
 */
export function addStyles(): Style {
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets.push(sheet);
  const style: Style = (more = "") => sheet.replaceSync(`@layer{${RULES}${more}}`);
  style();
  return style;
}
