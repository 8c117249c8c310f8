import assert from "node:assert/strict";
import axe from "axe-core";
import { launchChromium } from "../support/chromium.ts";
import { serve, staticFiles } from "../support/hosts.ts";
import { exportExample } from "./example_site.ts";

/** A tab that notes every error, every failed request and every request to another origin. */
async function openTab(browser, { origin, ...options }) {
  const page = await browser.newPage(options);
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (it) => it.url().startsWith(origin) || trouble.push(it.url()));
  page.on("response", (it) => it.status() < 400 || trouble.push(it.url()));
  await page.addInitScript(`views = 0; document.addEventListener("slinkit:load", () => views++);`);
  const views = (count) => page.waitForFunction(`views === ${count}`);
  return {
    page,
    trouble,
    async load(url) {
      await page.goto(origin + url);
      await views(1);
    },
    /** Clicks a link, and waits for a visit. A new document would start counting again. */
    async follow(selector) {
      const before = await page.evaluate("views");
      await page.locator(selector).first().click();
      await views(before + 1);
    },
    /** The same for a page that this one has no link to. */
    async visit(url) {
      const before = await page.evaluate("views");
      await page.evaluate((href) => {
        const link = document.body.appendChild(
          Object.assign(document.createElement("a"), { href }),
        );
        link.click();
        link.remove();
      }, url);
      await views(before + 1);
    },
  };
}

async function violations(page) {
  const found = [];
  if (!await page.evaluate("'axe' in globalThis")) await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const results = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
    assert.ok(results.passes.some(({ id }) => id === "color-contrast"));
    for (const { id, nodes } of results.violations) {
      found.push(`${page.url()} ${colorScheme} ${id}: ${nodes.map(({ html }) => html)}`);
    }
  }
  return found;
}

Deno.test("the example site in a browser", async (t) => {
  const { output, urls } = await exportExample();
  await using host = serve(staticFiles(output));
  await using browser = await launchChromium();
  const { origin } = host;

  await t.step("axe-core finds nothing on any page, loaded or visited, light or dark", async () => {
    const tab = await openTab(browser, { origin, reducedMotion: "reduce" });
    const found = [];
    for (const url of urls) {
      await tab.load(url);
      found.push(...await violations(tab.page));
    }
    // The shell leaves an error page to the browser, so there is no visit to that one.
    for (const url of urls.filter((it) => it !== "/404.html")) {
      await tab.visit(url);
      found.push(...await violations(tab.page));
    }
    assert.deepEqual(found, []);
    assert.deepEqual(tab.trouble, []);
  });

  await t.step("with JavaScript off, links reach every page, and each fits a phone", async () => {
    const viewport = { width: 320, height: 640 };
    const { page, trouble } = await openTab(browser, {
      origin,
      viewport,
      javaScriptEnabled: false,
    });
    const linked = new Set(["/", "/404.html", "/contact/sent/"]);
    for (const url of linked) {
      await page.goto(origin + url);
      assert.ok(await page.locator("h1").isVisible(), url);
      const { width, links, idle } = await page.evaluate(() => ({
        width: document.documentElement.scrollWidth,
        links: [...document.links].map(({ pathname }) => pathname),
        idle: document.querySelectorAll("button:enabled:not([hidden], form *)").length,
      }));
      assert.ok(width <= viewport.width, `${url} is ${width} pixels wide`);
      assert.equal(idle, 0, `${url} has a button that does nothing`);
      for (const link of links) if (link.endsWith("/")) linked.add(link);
    }
    assert.deepEqual([...linked].sort(), urls.toSorted());
    assert.deepEqual(trouble, []);
  });

  await t.step("the diagram names the containers that its pages really have", async () => {
    const tab = await openTab(browser, { origin, reducedMotion: "reduce" });
    await tab.load("/");
    for (const url of await tab.page.locator(".urls button").allTextContents()) {
      await tab.page.getByRole("button", { name: url, exact: true }).click();
      const html = await (await fetch(origin + url)).text();
      assert.deepEqual(
        await tab.page.locator(".layer .layer > code").allTextContents(),
        Array.from(html.matchAll(/<[^<>]+ data-page="(.*?)"/g), (it) => it[1]),
      );
    }
  });

  await t.step("layout scripts keep their state, or run again, from post to post", async () => {
    const tab = await openTab(browser, {
      origin,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    const { page } = tab;
    await tab.load("/blog/layout-chains/");
    await page.click(".x-ray");
    await tab.follow('.sidebar a[href="/blog/scoped-styles/"]');
    assert.equal(await page.getAttribute(".x-ray", "aria-pressed"), "true");
    assert.equal(await page.locator(".copy").count(), await page.locator("pre").count());
    await page.locator(".copy").first().click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    assert.match(await page.evaluate("navigator.clipboard.readText()"), /^strong {\r?\n {2}color/);
    assert.deepEqual(tab.trouble, []);
  });
});
