/** The `detail` of the shell's events. */
export interface VisitDetail {
  /** The absolute URL of the page that is being visited. */
  url: string;
}

declare global {
  interface DocumentEventMap {
    /** A visit is about to start. Cancel it to stay; Back and Forward can't be cancelled. */
    "slinkit:before-visit": CustomEvent<VisitDetail>;
    /** The new page is in the document. Its transition and its scripts are still to come. */
    "slinkit:swap": CustomEvent<VisitDetail>;
    /** A page is shown and its scripts have run. The first page counts. */
    "slinkit:load": CustomEvent<VisitDetail>;
  }
}

/** Dispatches one of the shell's events. One about another URL can be cancelled, and gives false. */
export function emit(name: "before-visit" | "swap" | "load", url?: URL): boolean {
  const detail = { url: (url ?? location).href };
  return document.dispatchEvent(new CustomEvent(`slinkit:${name}`, { detail, cancelable: !!url }));
}
