/** A prefetched click in Chromium, against swup with its preload plugin. Neither animates. */

import * as esbuild from "esbuild";
import { launchChromium } from "../support/chromium.ts";
import { serve, staticFiles } from "../support/hosts.ts";
import { exported } from "../support/sites.ts";
import { until } from "../support/until.ts";
import { PLAIN } from "./plain_site.ts";
import { median } from "./tools.ts";

const POSTS = 40;

function withNextLink(files, head) {
  const next = '<a id="next" href="/posts/post-{{ page.fileSlug.slice(5) | int + 1 }}/">Next</a>';
  return {
    ...files,
    "_data/transition.json": '"none"',
    "_includes/base.njk": files["_includes/base.njk"].replace("</head>", `${head}</head>`),
    "_includes/post.njk": files["_includes/post.njk"].replace("</article>", `${next}</article>`),
  };
}

async function swupSite() {
  const contents = `import Swup from "swup"; import Preload from "@swup/preload-plugin";
    new Swup({ containers: ["header", "article"], animationSelector: false, plugins: [new Preload()] });`;
  const { outputFiles } = await esbuild.build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    format: "esm",
    write: false,
  });
  const files = withNextLink(
    PLAIN.eleventy(POSTS),
    '<script type="module" src="/assets/swup.js"></script>',
  );
  return { ...files, "assets/swup.js": outputFiles[0].text };
}

/** Runs in the page. `timed` gets the times from the next click to post `n`, and to its layout. */
function timeNextClick(n) {
  globalThis.timed = new Promise((resolve) => {
    let clicked;
    addEventListener("click", () => clicked = performance.now(), { capture: true, once: true });
    new MutationObserver((_, observer) => {
      if (!document.querySelector("#next")?.href.endsWith(`post-${n + 1}/`)) return;
      observer.disconnect();
      const swapped = performance.now() - clicked;
      setTimeout(() => {
        document.body.getBoundingClientRect();
        resolve({ swapped, settled: performance.now() - clicked });
      });
    }).observe(document.body, { childList: true, subtree: true });
  });
}

/** Opens a site's first post. `click` goes on to post `n`, and gives its times. */
async function openTab(browser, output) {
  const files = staticFiles(output);
  const host = serve(async (request) => {
    const response = await files(request);
    // Without these, the page's clock counts in tenths of a millisecond.
    response.headers.set("cross-origin-opener-policy", "same-origin");
    response.headers.set("cross-origin-embedder-policy", "require-corp");
    return response;
  });
  const page = await browser.newPage();
  await page.goto(`${host.origin}/posts/post-0/`, { waitUntil: "networkidle" });
  const fetched = [];
  page.on("requestfinished", (request) => fetched.push(request.url()));
  return {
    async click(n) {
      await page.mouse.move(0, 0);
      await page.hover("#next");
      await until(() => fetched.some((url) => new RegExp(`post-${n}\\b`).test(url)));
      await page.evaluate(timeNextClick, n);
      await page.mouse.down();
      await page.waitForTimeout(100);
      await page.mouse.up();
      const times = await page.evaluate(() => timed);
      await page.waitForTimeout(100);
      return times;
    },
    async close() {
      await page.close();
      await host[Symbol.asyncDispose]();
    },
  };
}

export async function click(runs) {
  await using browser = await launchChromium();
  const outputs = {
    slinkit: (await exported(withNextLink(PLAIN.slinkit(POSTS), ""))).output,
    swup: (await exported(await swupSite())).output,
  };
  const names = Object.keys(outputs);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < runs; round++) {
    const tabs = await Promise.all(names.map((name) => openTab(browser, outputs[name])));
    // Click by click in turn, so that a slow spell of the machine hits both alike.
    for (let n = 1; n < POSTS; n++) {
      for (const [index, tab] of tabs.entries()) times[names[index]].push(await tab.click(n));
    }
    for (const tab of tabs) await tab.close();
  }
  const medians = (key) =>
    Object.fromEntries(names.map((name) => [name, median(times[name].map((it) => it[key]))]));
  return [
    ["Prefetched click to swapped DOM, ms", medians("swapped")],
    ["Prefetched click to the next task and a layout, ms", medians("settled")],
  ];
}
