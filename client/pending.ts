import type { Modules } from "./modules.ts";

/** How long a visit may take, in milliseconds, before scripts are told that it is slow. */
const SLOW = 100;

/** Shows that a visit is waiting, until the returned function is called. */
export function showPending(modules: Modules): () => void {
  const root = document.documentElement;
  const wait = new AbortController();
  const timer = setTimeout(() => modules.showLoading(wait.signal), SLOW);
  root.setAttribute("aria-busy", "true");
  return () => {
    clearTimeout(timer);
    root.removeAttribute("aria-busy");
    wait.abort();
  };
}
