/** A magnifying glass, in the colour of the text. */
export const GLASS =
  '<svg aria-hidden="true" width="16" height="16" viewBox="0 0 16 16" fill="none" stroke="currentColor" stroke-width="1.6" stroke-linecap="round"><circle cx="7" cy="7" r="5"/><path d="m11 11 3.5 3.5"/></svg>';

/** The button, and all of search that a page holds: the few lines that fetch the dialog. */
export function searchButton(label: string, dialogUrl: string): string {
  // It listens on the window, so that one run serves every button that a visit brings. A module that
  // failed to load stays failed under its URL, so another try needs another URL.
  const opener = `
    let tries = 0;
    const open = (event) => {
      event.preventDefault();
      import(${JSON.stringify(dialogUrl)} + (tries ? "?" + tries : ""))
        .then((it) => it.default(), () => tries++);
    };
    addEventListener("click", (event) => {
      if (event.target.closest?.("[data-slinkit-search]")) open(event);
    });
    addEventListener("keydown", (event) => {
      const { key, ctrlKey, metaKey } = event, [at] = event.composedPath();
      const isTyping = at.isContentEditable || at.matches?.("input,textarea,select");
      if (ctrlKey || metaKey ? key === "k" : key === "/" && !isTyping) open(event);
    });`;
  return [
    '<button type="button" data-slinkit-search aria-haspopup="dialog" aria-keyshortcuts="/ Control+K Meta+K">',
    `${GLASS} <span>${label}</span> <kbd aria-hidden="true">/</kbd></button>`,
    "<style>@media (scripting:none){[data-slinkit-search]{display:none!important}}</style>",
    `<script type="module" data-slinkit="once">${opener.replace(/\n */g, "")}</script>`,
  ].join("");
}
