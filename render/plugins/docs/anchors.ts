import { unescape } from "node:querystring";

/** The anchor that a link names, decoded. */
export function anchorOf(link: string): string {
  return unescape(link.replace(/^[^#]*#?/, ""));
}

/** The ids at which GitHub looks for an anchor that is not there as it is spelled. */
export function fallbacksOf(anchor: string): string[] {
  const bare = anchor.replace(/^user-content-/, "");
  return [bare, bare.toLowerCase()].filter((it) => it !== anchor);
}

/** Whether a link may work on GitHub although no element has its anchor as an id. */
export function isLoose(link: string): boolean {
  return fallbacksOf(anchorOf(link)).length > 0;
}
