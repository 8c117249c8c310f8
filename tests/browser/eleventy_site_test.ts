import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { copyFixture } from "../oracle/fixtures.ts";
import { launchChromium } from "../support/chromium.ts";
import { serve, staticFiles } from "../support/hosts.ts";
import { exported, openSite } from "../support/sites.ts";

/** The fixture that the oracle holds to Eleventy's bytes, with one attribute added to each layout. */
function siteWithContainers() {
  const root = copyFixture({ name: "plain_blog" });
  for (
    const [layout, tag] of [["base.njk", "main"], ["post.liquid", "article"]]
  ) {
    const file = join(root, "_includes", layout);
    const text = readFileSync(file, "utf8");
    writeFileSync(
      file,
      text.replace(`<${tag}>`, `<${tag} data-page="{{ slinkit.page }}">`),
    );
  }
  return root;
}

const HOSTS = {
  served: async (pathPrefix) => (await openSite(siteWithContainers(), { pathPrefix })).app.fetch,
  exported: async (pathPrefix) =>
    staticFiles(
      (await exported(siteWithContainers(), { pathPrefix })).output,
      pathPrefix,
    ),
};

Deno.test("an Eleventy site with data-page added navigates by partials", async (t) => {
  await using browser = await launchChromium();
  for (const [name, handlerFor] of Object.entries(HOSTS)) {
    for (const prefix of ["/", "/notes/"]) {
      await t.step(`${name} under ${prefix}`, async () => {
        await using host = serve(await handlerFor(prefix));
        await using page = await browser.newPage();
        const [documents, failures] = [[], []];
        page.on(
          "request",
          (it) => it.isNavigationRequest() && documents.push(it.url()),
        );
        page.on("pageerror", (error) => failures.push(error.message));
        await page.addInitScript(() => {
          globalThis.loads = 0;
          document.addEventListener("slinkit:load", () => globalThis.loads++);
        });
        const loaded = (count) => page.waitForFunction((n) => globalThis.loads === n, count);
        const shown = async () => [
          page.url(),
          await page.title(),
          await page.textContent("h1"),
        ];
        const base = host.origin + prefix;

        await page.goto(base);
        await loaded(1);
        await page.fill("input", "typed");
        await page.click("text=Start reading");
        await loaded(2);
        assert.deepEqual(await shown(), [
          `${base}posts/first/`,
          "First",
          "First post",
        ]);

        const aside = await page.$("aside");
        await page.click("aside >> text=Second");
        await loaded(3);
        assert.deepEqual(await shown(), [
          `${base}posts/second/`,
          "Second",
          "Second post",
        ]);
        assert.ok(
          await aside.evaluate((node) => node.isConnected),
          "the post layout is kept",
        );
        assert.equal(
          await page.$eval("h1", (it) => getComputedStyle(it).color),
          "rgb(0, 128, 0)",
        );

        await page.evaluate(() => history.go(-2));
        await loaded(4);
        assert.deepEqual(await shown(), [base, "Welcome", "Welcome"]);
        assert.equal(await page.inputValue("input"), "typed");
        assert.deepEqual({ documents, failures }, {
          documents: [base],
          failures: [],
        });
      });
    }
  }
});
