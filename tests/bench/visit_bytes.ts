/**
 * What clicks download, counted from Chromium's traffic, against plain loads of the same pages.
 * `bytes` measures the generated sites and the starters, and `bytes DIR...` any exports.
 */

import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { deflate } from "pako";
import { listFiles } from "../../render/base/list_files.ts";
import { createDictionary, toParts, toPieces } from "../../server/shared/dictionary.ts";
import { exportExample } from "../content/example_site.ts";
import { launchChromium } from "../support/chromium.ts";
import { docsSite } from "../support/docs_starter.ts";
import { serve, staticFiles } from "../support/hosts.ts";
import { seeded } from "../support/random.ts";
import { exported } from "../support/sites.ts";
import { menuSite } from "./shared_parts.ts";

const CLICKS = 10;

/** How many first clicks a run measures. Their costs vary more than those of whole walks. */
const FIRST_CLICKS = 5;

/** How long the host holds replies, in ms. Requests that arrive meanwhile share a round trip. */
const LATENCY = 150;

/** Matches what a page has for visits: its manifest, its tags for the shell, and `data-page`. */
const FOR_VISITS =
  /<script type="application\/json" id="slinkit">.*?<\/script>|<script [^>]*_slinkit\/assets\/(shell|tags|loads)\.[^>]*><\/script>| data-page=("[^"]*"|[^\s>]*)/gs;

/**
 * Returns a pattern for an export's partials, its dictionaries and the shell's files, which share
 * one hash. The site's own assets cost the same with visits as without.
 */
function filesOfVisits(output) {
  const shell = readdirSync(join(output, "_slinkit/assets")).find((it) => it.startsWith("shell."));
  return new RegExp(`_slinkit/(page|base)|\\.${shell.split(".")[1]}\\.js$`);
}

const gzipped = (text) => gzipSync(text).length;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The size of a page if the page before it is the dictionary, which no static file can achieve.
 * Deflate reads only the last 32 KB of a dictionary, so for long pages references do better.
 * Deno's zlib ignores the `dictionary` option, which is why pako does this.
 */
const differing = (html, before) =>
  Math.min(
    deflate(html, { dictionary: new TextEncoder().encode(before) }).length,
    gzipped(JSON.stringify(toPieces(toParts(html, createDictionary(before))))),
  );

/** Serves an export as a static host does, and logs each page, partial and file of the shell. */
function countingHost(output) {
  const files = staticFiles(output);
  const ofVisits = filesOfVisits(output);
  const log = [];
  let trip, trips = 0, last = 0;
  const host = serve(async (request) => {
    const response = files(request);
    const { pathname } = new URL(request.url);
    const isPage = request.headers.get("accept").includes("text/html") || pathname.endsWith("/");
    const lifetime = /_slinkit\/(assets|base)/.test(pathname) ? "max-age=31536000" : "no-cache";
    response.headers.set("cache-control", lifetime);
    if (!isPage && !ofVisits.test(pathname)) return response;
    trip ??= new Promise((done) => setTimeout(done, LATENCY)).then(() => (trip = null, ++trips));
    const waiting = trip;
    last = Date.now();
    log.push({ pathname, bytes: gzipped(await response.clone().bytes()), trip: await waiting });
    return response;
  });
  return {
    ...host,
    /** Waits for the network to be idle, and returns the cost of the requests since the last call. */
    async take() {
      do await new Promise((done) => setTimeout(done, 20)); while (
        Date.now() - last < LATENCY + 60
      );
      const taken = log.splice(0);
      return {
        bytes: sum(taken.map((it) => it.bytes)),
        scripts: sum(taken.filter((it) => it.pathname.endsWith(".js")).map((it) => it.bytes)),
        trips: new Set(taken.map((it) => it.trip)).size,
      };
    },
  };
}

/** Opens a page in a new profile, and clicks on. Returns the cost of that load and each click. */
async function walk(browser, { output, urls, isFromElsewhere }) {
  await using host = countingHost(output);
  await using context = await browser.newContext({
    reducedMotion: "reduce",
    serviceWorkers: "block",
  });
  const page = await context.newPage();
  await page.addInitScript(() =>
    document.addEventListener("slinkit:load", () => globalThis.shownAt = location.pathname)
  );
  async function go(url) {
    await page.evaluate((href) => {
      const link = document.body.appendChild(Object.assign(document.createElement("a"), { href }));
      setTimeout(() => (link.click(), link.remove()));
    }, host.origin + url);
    await page.waitForFunction((it) => globalThis.shownAt === it, url, { polling: 20 });
    return await host.take();
  }
  await using elsewhere = serve(() => new Response("A link"));
  if (isFromElsewhere) await page.goto(elsewhere.origin.replace("127.0.0.1", "localhost"));
  else await page.goto(host.origin + urls[0]);
  const costs = [await (isFromElsewhere ? go(urls[0]) : host.take())];
  for (const url of urls.slice(1)) costs.push(await go(url));
  return costs;
}

/** Measures seeded walks over an export's pages. No page comes twice, since that would be free. */
async function measure(browser, [name, output], runs) {
  const pages = new Map(
    listFiles(output).filter((path) => path.endsWith("index.html")).sort()
      .map((
        path,
      ) => [encodeURI(`/${path.slice(0, -10)}`), readFileSync(join(output, path), "utf8")])
      .filter(([, html]) => html.includes('id="slinkit"')),
  );
  const bare = (url) => pages.get(url).replace(FOR_VISITS, "");
  const plain = (url) => gzipped(bare(url));
  const rows = new Map();
  function add(title, urls, [load, ...clicks]) {
    // The first page's extra bytes are charged to the first click.
    const carried = gzipped(pages.get(urls[0])) - plain(urls[0]);
    const bytes = carried + sum(clicks.map((it) => it.bytes));
    const visited = urls.slice(1, clicks.length + 1);
    const loads = sum(visited.map(plain));
    const differs = sum(visited.map((url, index) => differing(bare(url), bare(urls[index]))));
    const row = {
      "% of plain loads": 100 * bytes / loads,
      "% with the first page's shell": 100 * (bytes + load.scripts) / loads,
      "% that differs": 100 * differs / loads,
      bytes,
      "of them in the first page": carried,
      "of them in parts of the shell": sum(clicks.map((it) => it.scripts)),
      "beyond what differs": bytes - differs,
      "plain loads": loads,
      "round trips": sum(clicks.map((it) => it.trips)),
    };
    rows.set(title, [...rows.get(title) ?? [], row]);
  }

  for (let seed = 1; seed <= runs; seed++) {
    const random = seeded(seed);
    const pick = (count) => {
      const left = [...pages.keys()];
      const length = Math.min(count, left.length);
      return Array.from({ length }, () => left.splice(random.int(left.length), 1)[0]);
    };
    const urls = pick(CLICKS + 1);
    const costs = await walk(browser, { output, urls });
    add("the first click", urls, costs.slice(0, 2));
    for (let count = 1; count < FIRST_CLICKS; count++) {
      const pair = pick(2);
      add("the first click", pair, await walk(browser, { output, urls: pair }));
    }
    for (const count of [3, urls.length - 1]) {
      add(`${count} clicks`, urls, costs.slice(0, count + 1));
    }
    add(
      "the first click, after a link from another site",
      urls,
      await walk(browser, { output, urls: urls.slice(0, 2), isFromElsewhere: true }),
    );
  }
  return [...rows].map(([title, all]) => [
    `${name}, ${title}`,
    Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((it) => it[key]))])),
    { ratios: false },
  ]);
}

export async function visitBytes(runs, folders = []) {
  const from = Deno.env.get("INIT_CWD") ?? ".";
  const sites = folders.length > 0 ? folders.map((it) => [basename(it), resolve(from, it)]) : [
    ["The blog starter", (await exportExample()).output],
    ["The docs starter", (await exported(docsSite({}, { samples: true }))).output],
    ["200 pages with a menu of them all", (await exported(menuSite(200))).output],
  ];
  // Chrome splits its HTTP cache by the site that linked to a page. The headless shell must be told.
  await using browser = await launchChromium({}, ["SplitCacheByNetworkIsolationKey"]);
  return (await Promise.all(sites.map((site) => measure(browser, site, runs)))).flat();
}
