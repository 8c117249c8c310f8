/**
 * The shell's own rules. They are in a layer, so that any rule of the site's beats them. A
 * transition is two animations, which serve View Transitions, the fallback and Back alike.
 */
const RULES = "@layer slinkit{" +
  "[data-slinkit-transition]{view-transition-name:none;" +
  "--slinkit-leave:slinkit-out .15s;--slinkit-enter:slinkit-up .35s cubic-bezier(.2,.8,.2,1)}" +
  "[data-slinkit-transition=fade]{--slinkit-enter:slinkit-in .25s}" +
  "[data-slinkit-transition=slide-side]{" +
  "--slinkit-leave:slinkit-left .15s;--slinkit-enter:slinkit-right .3s}" +
  "html{--slinkit-old:var(--slinkit-leave);--slinkit-new:var(--slinkit-enter)}" +
  "[data-slinkit-back]{" +
  "--slinkit-old:var(--slinkit-enter) reverse;--slinkit-new:var(--slinkit-leave) reverse}" +
  "[data-slinkit-role=old]{view-transition-name:slinkit-old}" +
  "[data-slinkit-role=new]{view-transition-name:slinkit-new}" +
  "::view-transition{pointer-events:none}" +
  "::view-transition-old(slinkit-old){animation:var(--slinkit-old) both}" +
  "::view-transition-new(slinkit-new){animation:var(--slinkit-new) both}" +
  "[data-slinkit-role=leaving]{animation:var(--slinkit-old) both!important}" +
  "[data-slinkit-role=entering]{animation:var(--slinkit-new) both!important}" +
  ":has(>[data-slinkit-role$=ing]){overflow-x:clip}" +
  "@keyframes slinkit-out{to{opacity:0}}" +
  "@keyframes slinkit-in{from{opacity:0}}" +
  "@keyframes slinkit-up{from{opacity:0;transform:translateY(100vh)}}" +
  "@keyframes slinkit-left{to{opacity:0;transform:translateX(-25%)}}" +
  "@keyframes slinkit-right{from{opacity:0;transform:translateX(25%)}}" +
  "[data-page]:focus{outline:0}" +
  'html[aria-busy]::after{content:"";position:fixed;inset:0 0 auto;z-index:9999;height:3px;' +
  "background:var(--slinkit-progress,#37f);" +
  "animation:slinkit-progress 8s .3s cubic-bezier(0,.8,.2,1) both}" +
  "@keyframes slinkit-progress{from{right:100%}}" +
  "}";

/** Gives the document the shell's rules. A constructed sheet needs no leave from a page's CSP. */
export function addStyles(): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(RULES);
  document.adoptedStyleSheets.push(sheet);
  return sheet;
}
