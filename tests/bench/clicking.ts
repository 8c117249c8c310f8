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

async function clickThrough(browser, files) {
  await using host = serve(staticFiles((await exported(files)).output));
  await using page = await browser.newPage();
  await page.goto(`${host.origin}/posts/post-0/`, { waitUntil: "networkidle" });
  const [times, fetched] = [[], []];
  page.on("requestfinished", (request) => fetched.push(request.url()));
  for (let n = 1; n < POSTS; n++) {
    await page.mouse.move(0, 0);
    await page.hover("#next");
    await until(() => fetched.some((url) => new RegExp(`post-${n}\\b`).test(url)));
    await page.waitForTimeout(100);
    times.push(
      await page.evaluate((n) =>
        new Promise((resolve) => {
          const clicked = performance.now();
          new MutationObserver((_, observer) => {
            if (!document.querySelector("#next")?.href.endsWith(`post-${n + 1}/`)) return;
            observer.disconnect();
            resolve(performance.now() - clicked);
          }).observe(document.body, { childList: true, subtree: true });
          document.querySelector("#next").click();
        }), n),
    );
    await page.waitForTimeout(100);
  }
  return median(times);
}

export async function click() {
  await using browser = await launchChromium();
  const slinkit = await clickThrough(browser, withNextLink(PLAIN.slinkit(POSTS), ""));
  const swup = await clickThrough(browser, await swupSite());
  return [["Prefetched click to swapped DOM, ms", { slinkit, swup }]];
}
