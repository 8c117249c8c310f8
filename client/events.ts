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

/** Dispatches one of the shell's events. Gives false where a listener cancelled it. */
export function emit(
  name: "before-visit" | "swap" | "load",
  url: URL | Location,
  cancelable?: boolean,
): boolean {
  return document.dispatchEvent(
    new CustomEvent(`slinkit:${name}`, { detail: { url: url.href }, cancelable }),
  );
}

/** Asks the page's `beforeunload` listeners whether they would warn the reader against leaving. */
export function warnsOfLeaving(): boolean {
  // There is no other way to make one that has a `returnValue`.
  const event = document.createEvent("BeforeUnloadEvent");
  event.initEvent("beforeunload", false, true);
  return !dispatchEvent(event) || !!event.returnValue;
}
