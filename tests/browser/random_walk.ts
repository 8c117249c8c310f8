/** A seeded walk of hasty clicks and bad replies. Each step must end as a fresh load would. */

import assert from "node:assert/strict";
import { seeded } from "../support/random.ts";
import { container, rootLayout, withData } from "./suite.ts";

/** `WALK_SEED=7 WALK_STEPS=500` takes another walk, or a longer one. */
const SEED = Number(Deno.env.get("WALK_SEED") ?? 1);
const STEPS = Number(Deno.env.get("WALK_STEPS") ?? 40);

const LAYOUTS = [
  "index",
  "index",
  "blog",
  "post",
  "post",
  "post",
  "note",
  "note",
  "bare",
  "bare",
];
const PATHS = LAYOUTS.map((_, n) => `/p${n}/`);

const script = (name, persist = false) =>
  `export const persist = ${persist};
  export default () => { log.push("+${name}"); return () => log.push("-${name}") }`;
const sheets = (names) => names.map((it) => `<link rel="stylesheet" href="/assets/${it}.css">`);

/** The site to walk through. */
export const WALK_SITE = {
  ...rootLayout(
    `<nav>{% for item in items %}<a {% if item == title %}class="on"{% endif %}
      href="/{{ item }}/">{{ item }}</a> {% endfor %}</nav>${container()}<footer>End</footer>`,
    {
      html: ' class="{{ title }}"',
      head: `<script>document.documentElement.classList.add("dark")</script>{{ head }}`,
    },
  ),
  "_layouts/index.scss":
    "html { --slinkit-leave: slinkit-out 20ms; --slinkit-enter: slinkit-in 40ms }",
  "_layouts/index.mjs": script("root", true),
  "_layouts/blog.liquid": `{% if odd %}<p>Odd</p>{% endif %}${container("div")}`,
  "_layouts/blog.mjs": script("blog", true),
  "_layouts/blog.scss": "p { order: 1 }",
  "_layouts/post.liquid": withData(
    { layout: "blog" },
    `<ol>{% for item in items %}<li>{{ item }}{% endfor %}</ol><h2>{{ title }}</h2>
    {% if odd %}<section>{% endif %}${container("article")}{% if odd %}</section>{% endif %}`,
  ),
  "_layouts/post.mjs": script("post"),
  "_layouts/note.liquid": withData(
    { layout: "blog" },
    `<hr>${container("article")}`,
  ),
  "_layouts/note.scss": "p { order: 2 }",
  "_layouts/bare.liquid": withData(
    { layout: false },
    `<!doctype html><html><title>{{ title }}</title>{{ head }}
    <script>document.documentElement.classList.add("dark")</script>
    <body data-page="{{ slinkit.page }}" id="{{ title }}">{{ slinkit.styles }}{{ content }}`,
  ),
  ...Object.fromEntries(
    ["x", "y", "z"].map((it) => [`assets/${it}.css`, `.${it} { top: 0 }`]),
  ),
  ...Object.fromEntries(LAYOUTS.flatMap((layout, n) => {
    const random = seeded(n);
    const head = [
      ...sheets(["x", "y", "z"]),
      `<style>p { z-index: ${n % 3} }</style>`,
      `<meta name="description" content="${n}">`,
    ].filter(() => random.chance(0.7)).map((it) => [random.int(99), it])
      .sort(([a], [b]) => a - b).map(([, it]) => it).join("");
    const items = random.list(5, () => `p${random.int(LAYOUTS.length)}`);
    const transition = layout === "bare" ? "none" : undefined;
    const data = {
      layout,
      title: `p${n}`,
      head,
      items,
      odd: n % 2 === 1,
      transition,
    };
    return [
      [`p${n}.md`, withData(data, `# Page ${n}`)],
      [`p${n}.mjs`, script(`p${n}`)],
      ...n % 3 ? [[`p${n}.scss`, `h1 { order: ${n} }`]] : [],
    ];
  })),
};

/** The scripts that are running. It fails where one ran twice, or was cleaned up twice. */
function runningIn(log) {
  const running = new Set();
  for (const line of log) {
    const name = line.slice(1);
    assert.equal(running.has(name), line[0] === "-", `${line} in ${log}`);
    if (!running.delete(name)) running.add(name);
  }
  return [...running].sort();
}

function scriptsOf(path) {
  const layout = LAYOUTS[PATHS.indexOf(path)];
  const chain = {
    index: ["root"],
    blog: ["root", "blog"],
    note: ["root", "blog"],
    bare: [],
  };
  return [path.slice(1, -1), ...chain[layout] ?? ["root", "blog", "post"]]
    .sort();
}

/** Takes the walk in a tab. */
export async function walk(tab) {
  const random = seeded(
    SEED * 3 + ["server", "export", "fallback"].indexOf(tab.mode),
  );
  const fresh = {};
  // No page depends on what its query is, only on whether it has one.
  for (const url of PATHS.flatMap((path) => [path, `${path}?q`])) {
    await tab.open(url);
    fresh[url] = await tab.describe();
  }

  // What the history should be. A query makes each click a page that is not in the cache.
  const entries = [random.pick(PATHS)];
  let at = 0;
  await tab.open(entries[0]);
  const pause = (most) => new Promise((done) => setTimeout(done, random.int(most)));
  const anyUrl = () => random.pick(PATHS) + (random.chance(0.5) ? `?${random.int(1e6)}` : "");
  async function click(url) {
    await tab.follow(url);
    if (url !== entries[at]) entries.splice(++at, Infinity, url);
  }
  async function traverse(delta) {
    if (!entries[at + delta]) return;
    at += delta;
    // After a failed reply the entry may be another document's, and this one may be gone before it
    // can answer. So it is the address below that shows whether the step was taken.
    await tab.start((delta) => history.go(delta), delta);
    await tab.until(
      (url) => location.pathname + location.search === url && !!$("[aria-live]"),
      entries[at],
    );
  }

  const moves = {
    click: () => click(anyUrl()),
    back: () => traverse(-1),
    forward: () => traverse(1),
    async prefetched() {
      const url = anyUrl();
      await tab.prefetch(url);
      if (random.chance(0.7)) await click(url);
    },
    async double() {
      const url = anyUrl();
      await click(url);
      await pause(60);
      await tab.follow(url);
    },
    async overtaken() {
      const release = tab.host.hold(/json$/);
      await tab.follow(`${random.pick(PATHS)}?overtaken${random.int(1e6)}`);
      await click(anyUrl());
      release();
    },
    async interrupted() {
      await click(anyUrl());
      await tab.until(
        (url) => location.pathname + location.search === url,
        entries[at],
      );
      await pause(60);
      await (random.chance(0.5) ? traverse(-1) : click(anyUrl()));
    },
    async wavering() {
      for (const delta of [-1, 1, -1]) {
        await traverse(delta).then(() => pause(40));
      }
    },
    async slow() {
      const end = tab.host.intercept(/json$|css$/, () => pause(150));
      await click(anyUrl());
      return end;
    },
    async failed() {
      // Not an error status, which the browser itself would log.
      const end = tab.host.intercept(
        /json$/,
        () => new Response("<!doctype html>Oops"),
      );
      await tab.viewing(() => click(`${random.pick(PATHS)}?failed${random.int(1e6)}`));
      return end;
    },
  };

  for (let step = 0; step < STEPS; step++) {
    const name = random.pick(Object.keys(moves));
    const end = await moves[name]();
    const path = entries[at].split("?")[0];
    const where = `Step ${step}, ${name}, to ${entries[at]}`;
    await tab.until(
      (url) =>
        location.pathname + location.search === url &&
        !$("[aria-busy],[data-slinkit-transition]") &&
        (loaded ?? log.at(-1)?.replace(/^\+(.*)/, "/$1/")) ===
          location.pathname,
      entries[at],
    )
      .catch(() =>
        tab.run(() => [location.href, globalThis.loaded, log.slice(-6)]).then((state) =>
          assert.fail(`${where} never ended: ${state}`)
        )
      );
    end?.();
    const url = entries[at].replace(/\?.*/, "?q");
    const shown = await tab.describe();
    assert.deepEqual({ where, ...shown }, {
      where,
      ...fresh[url],
    });
    assert.deepEqual([where, runningIn(await tab.run(() => log))], [
      where,
      scriptsOf(path),
    ]);
  }
}
