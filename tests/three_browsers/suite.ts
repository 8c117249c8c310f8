/** Declares cases for one browser. Each has a small site of its own, on a plain static host. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { watchedHost } from "../browser/suite.ts";
import { staticFiles } from "../support/hosts.ts";
import { exported } from "../support/sites.ts";
import { openTab, withProbe } from "./tab.ts";

/** A file of a package in tests/package.json. */
export const fromNpm = (path) => readFileSync(new URL(`../node_modules/${path}`, import.meta.url));

/** A site of three pages, `/`, `/a/` and `/b/`, with a link to each in its one layout. */
export function site(
  { head = "", nav = "", main = "", foot = "", home = "", a = "", b = "", ...files },
) {
  const page = (title, text) => `---\ntitle: ${title}\n---\n<h1>${title}</h1>${text}`;
  return {
    "_layouts/index.njk": `<!doctype html><html lang="en"><head><meta charset="utf-8">
      <title>{{ title }}</title><link rel="icon" href="data:,">${head}</head><body>
      <nav><a id="home" href="/">Home</a> <a id="a" href="/a/">A</a> <a id="b" href="/b/">B</a>${nav}</nav>
      <main data-page="{{ slinkit.page }}" ${main}>{{ content | safe }}</main>${foot}</body></html>`,
    "_layouts/index.css":
      "html { --slinkit-leave: slinkit-out 1ms; --slinkit-enter: slinkit-in 1ms }",
    "index.njk": page("Home", home),
    "a.njk": page("A", a),
    "b.njk": page("B", b),
    ...files,
  };
}

/** Gives the function that declares a case. A case fails on any error in the page. */
export function suiteFor({ name: browserName, start }) {
  let browser;
  Deno.test.afterAll(async () => await (await browser)?.close());
  return (name, files, run, { mode = "export", headers = {}, only } = {}) => {
    if (only && !only.test(browserName)) return;
    Deno.test(
      `${name} (${browserName})`,
      { sanitizeOps: false, sanitizeResources: false },
      async () => {
        const { output } = await exported(files);
        await using host = watchedHost(withProbe(staticFiles(output), mode), headers);
        await using tab = await openTab(await (browser ??= start()), { host, mode });
        await run(tab);
        assert.equal(await tab.stored("errors"), "");
      },
    );
  };
}
