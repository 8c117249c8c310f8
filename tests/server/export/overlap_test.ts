import assert from "node:assert/strict";
import { exported, exportErrors } from "../../support/sites.ts";

const PAGES = { "a.njk": "{% count %}", "b.njk": "{% count %}", "c.njk": "{% count %}" };

/** A config whose shortcode waits, and then gives the number of shortcodes that have started. */
const configWith = (transform) => `
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  export default (config) => {
    let count = 0;
    config.addAsyncShortcode("count", async () => (count++, await pause(5), count));
    ${transform}
  };`;

Deno.test("an Eleventy site's later pages render in order while a transform waits", async () => {
  // The first page's transform can end only after the last page's has begun.
  const { files } = await exported({
    ...PAGES,
    "eleventy.config.mjs": configWith(`
      const last = Promise.withResolvers();
      config.addTransform("wait", async function (text) {
        if (this.page.url === "/c/") last.resolve();
        await last.promise;
        return text + " of " + count;
      });`),
  });
  assert.deepEqual(files, {
    "a/index.html": "1 of 3",
    "b/index.html": "2 of 3",
    "c/index.html": "3 of 3",
  });
});

Deno.test("errors of overlapping transforms are listed in the order of the pages", async () => {
  const errors = await exportErrors({
    ...PAGES,
    "eleventy.config.mjs": configWith(`
      config.addTransform("fail", async function () {
        await pause(this.page.url === "/a/" ? 50 : 0);
        throw new Error("no " + this.page.fileSlug);
      });`),
  });
  assert.deepEqual(errors.match(/no [abc]/g), ["no a", "no b", "no c"]);
});

Deno.test("a site without an Eleventy config finishes each page before the next", async () => {
  const { files } = await exported({
    ...PAGES,
    "slinkit.config.mjs": configWith(`
      config.addTransform("wait", async (text) => (await pause(20), text + " of " + count));`),
  });
  assert.deepEqual(
    ["a", "b", "c"].map((name) => files[`${name}/index.html`]),
    ["1 of 1", "2 of 2", "3 of 3"],
  );
});
