import { posix } from "node:path";
import { SiteError } from "../base/site_error.ts";
import type { Page } from "./page.ts";
import { decodeLink } from "./permalink.ts";
import type { Routes } from "./routes.ts";
import { placeOfKey } from "../source/templates.ts";

/** Adds a route for each path that a page lists in `redirectFrom`. */
export function addRedirectRoutes(routes: Routes, pages: Page[]): void {
  for (const page of pages) {
    if (!page.url || !page.path || !page.data.redirectFrom) continue;
    for (const from of [page.data.redirectFrom].flat().map(String)) {
      const path = posix.join(
        "/",
        decodeLink(from).normalize(),
        /\.\w+$/.test(from) ? "" : "index.html",
      ).slice(1);
      const taken = routes.get(path);
      if (taken?.kind === "redirect" && taken.to === page.url) continue;
      const problem = !/^\/[^?#]*$/.test(from)
        ? "is not a path from the site's root"
        : taken && "is a URL that the site already has";
      if (!problem) {
        routes.set(path, { kind: "redirect", path, to: page.url });
        continue;
      }
      const error = new SiteError(`"${from}" in redirectFrom ${problem}.`, {
        ...placeOfKey(page.template, "redirectFrom"),
        hint: "List only the page's old paths, such as /old-name/.",
      });
      routes.set(page.path, { kind: "broken", path: page.path, error });
    }
  }
}
