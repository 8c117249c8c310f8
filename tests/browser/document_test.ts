/** What a visit does to the head, styles, scripts, elements and kept layers. */

import assert from "node:assert/strict";
import { until } from "../support/until.ts";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const logging = (name, more = "") =>
  `${more}; export default () => { log.push("run ${name}"); return () => log.push("clean ${name}") }`;
const sheet = (name) => `<link rel="stylesheet" href="/assets/${name}.css">`;
const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`;

/** A tenth of a second of silence. */
const WAVE = Uint8Array.from(
  atob("UklGRkQDAABXQVZFZm10IBAAAAABAAEAQB8AAEAfAAABAAgAZGF0YSADAAA=") +
    "\x80".repeat(800),
  (it) => it.charCodeAt(0),
);

const test = browserSuite({
  ...rootLayout(`<nav>ROOT-MARKUP</nav>${container()}`, {
    head: '<meta name="same" content="1">{{ head }}',
    html: ' class="site {{ mood }}"{% if dir %} dir="{{ dir }}"{% endif %}',
    bodyTag: '<body{% if mood %} class="{{ mood }}" data-mood="{{ mood }}"{% endif %}>',
  }),
  "index.liquid": "<h1>Home</h1>",
  "one.liquid": withData({
    title: "One",
    mood: "calm",
    dir: "rtl",
    head: `<meta name="description" content="1"><link rel="canonical" href="/one/">
      <meta name="robots" content="noindex"><script type="application/ld+json">{"n":1}</script>
      ${sheet("red")}<style>h1 { order: 1 }</style>${sheet("blue")}`,
  }, "<h1>One</h1>"),
  "two.liquid": withData({
    title: "Two",
    mood: "loud",
    head: `<meta property="og:title" content="2"><meta name="description" content="2">
      <link rel="canonical" href="/two/"><script type="application/ld+json">{"n":2}</script>
      ${sheet("blue")}<style>h1 { order: 2 }</style>${sheet("red")}`,
  }, "<h1>Two</h1>"),
  "imports.liquid": withData({ head: sheet("imports") }, "<h1>Imports</h1>"),
  "assets/red.css": "h1 { color: rgb(255, 0, 0) }",
  "assets/blue.css": "h1 { color: rgb(0, 0, 255) }",
  "assets/imports.css": '@import "red.css";',

  "_layouts/relative.liquid": `<img id="kept" src="pic.svg"><a id="next" href="next/">Next</a>
    <iframe src="pic.svg"></iframe>${container("div")}`,
  ...Object.fromEntries([1, 2].flatMap((n) => [
    [`assets/${n}/pic.svg`, svg(n)],
    [`assets/${n}/style.css`, `h1 { order: ${n} }`],
    [
      `relative${n}.liquid`,
      withData({
        layout: "relative",
        permalink: `/assets/${n}/`,
        head: '<link rel="stylesheet" href="style.css">',
      }, '<h1>R</h1><img id="new" src="pic.svg">'),
    ],
  ])),

  "based.liquid": withData({
    layout: "relative",
    head: '<base href="/assets/2/"><link rel="stylesheet" href="style.css">',
  }, "<h1>Based</h1>"),

  "_layouts/blog-navigation.liquid": `<aside>BLOG-MARKUP</aside>${container("div")}`,
  "_layouts/blog-navigation.mjs": logging(
    "navigation",
    "export const persist = true",
  ),
  "_layouts/blog-post.liquid": withData(
    { layout: "blog-navigation" },
    `<p>POST-MARKUP</p><script>log.push("kept tag")</script>${container("section")}`,
  ),
  "_layouts/blog-post.mjs": logging("post layout"),
  "_layouts/personal-notes.liquid": withData(
    { layout: "blog-navigation" },
    container("section"),
  ),
  "very-cool-post.md": withData({ layout: "blog-post" }, "# Post"),
  "very-cool-post.mjs": logging("post", 'log.push("load post")'),
  "other-post.md": withData({ layout: "blog-post" }, "# Other"),
  "very-cool-note.md": withData({ layout: "personal-notes" }, "# Note"),
  "very-cool-note.mjs": logging("note"),

  "_layouts/faulty.liquid": container("div"),
  "_layouts/faulty.mjs": 'throw new Error("in import")',
  "_layouts/faultier.liquid": withData({ layout: "faulty" }, container("div")),
  "_layouts/faultier.mjs": 'export default () => { throw new Error("in run") }',
  "faults.md": withData({ layout: "faultier" }, "# Faults"),
  "faults.mjs":
    `export default () => { log.push("run"); return () => { throw Error("in clean-up") } }`,
  "context.md": withData(
    { clientData: { text: "</script>" }, secret: 1 },
    "# Context",
  ),
  "context.mjs": `import { navigate } from "slinkit/client";
    export default async ({ container, signal, data, onLoading }) => {
      log.push([container.dataset.page, data, typeof navigate]);
      signal.onabort = () => log.push("abort");
      onLoading(() => { log.push("waiting"); return () => log.push("waited") });
      return () => log.push("clean");
    }`,
  "tags.liquid": `<script>log.push(1)</script><script src="/assets/two.js"></script>
    <script type="text/plain" src="/assets/two.js">log.push("data")</script>
    <script nomodule src="/assets/two.js"></script><script>log.push(3)</script>`,
  "tags.mjs": "export default () => { log.push(4) }",
  "assets/two.js": "log.push(2)",
  "elements.liquid": `<audio src="/assets/silence.wav" muted></audio>
    <video muted autoplay loop><source src="/assets/silence.wav"></video>
    <noscript><img src="/assets/never.svg"><style>p { display: none }</style></noscript>
    <p><template shadowrootmode="open"><b>Shadow</b></template></p>`,
  "assets/silence.wav": WAVE,

  "_layouts/docs.liquid": `<h2 class="heading {{ title }}">{{ title }}</h2><time>{{ title }}</time>
    <ul>{% for item in toc %}
      <li>{{ item }}</li>{% endfor %}
    </ul>{% if banner %}<p>Banner</p><div><p>More</p></div>{% endif %}
    <div>{{ title }}<input name="q"><iframe src="/assets/frame.html"></iframe></div>
    <noscript><img src="/assets/never.svg"></noscript><template>{{ title }}</template>
    ${container("article")}`,
  "docs/a.md": withData({ layout: "docs", title: "A", toc: ["x", "y", "z"] }),
  "docs/b.md": withData({
    layout: "docs",
    title: "B",
    toc: ["w", "z", "x", "y"],
    banner: true,
  }),
  "assets/frame.html": "<!doctype html>Frame",
  "_layouts/wrapping.liquid": `{% if boxed %}<section>{% endif %}${container("div")}
    {% if boxed %}</section>{% endif %}`,
  "_layouts/framed.liquid": withData(
    { layout: "wrapping" },
    `<iframe src="/assets/frame.html"></iframe>${container("div")}`,
  ),
  "boxed.md": withData({ layout: "framed", boxed: true }),
  "unboxed.md": withData({ layout: "framed" }),
  "_layouts/tagged.liquid": container("{{ tag }}"),
  "_layouts/in-tagged.liquid": withData(
    { layout: "tagged" },
    `<p>Open${container("div")}`,
  ),
  "in-div.md": withData({ layout: "in-tagged", tag: "div" }, "Div"),
  "in-section.md": withData({ layout: "in-tagged", tag: "section" }, "Section"),

  "list.liquid": withData(
    {
      items: ["first", "second"],
      pagination: { data: "items", size: 1, alias: "item" },
    },
    "<h1>{{ item }}</h1>",
  ),

  "_layouts/bare.liquid": withData(
    { layout: false },
    `<!doctype html><title>Bare</title>
    <body data-page="{{ slinkit.page }}" class="bare">{{ slinkit.styles }}{{ content }}`,
  ),
  "_layouts/bare.mjs": logging("bare", "export const persist = true"),
  "bare1.md": withData({ layout: "bare" }, "# Bare 1"),
  "bare1.scss": "h1 { order: 1 }",
  "bare2.md": withData({ layout: "bare" }, "# Bare 2"),
  "bare2.scss": "h1 { order: 2 }",
  "_layouts/implied.liquid": withData(
    { layout: false },
    `<title>I</title>${container()}<p>End`,
  ),
  "implied.md": withData({ layout: "implied" }, "# Implied"),

  "_layouts/early.liquid": withData(
    { layout: false },
    `<!doctype html><html class="{{ title }}"><head><title>{{ title }}</title>
    <meta name="theme-color" content="white"><style>/* ${"long ".repeat(99)} */</style>
    <link rel="stylesheet" href="/assets/red.css" media="print" onload="this.media='all'">
    <script>
      log.push("head script");
      document.documentElement.classList.add("dark");
      $("[name=theme-color]").content = "black";
      document.head.prepend(Object.assign(document.createElement("style"), { id: "early" }));
    </script></head><body>
    <nav class="{{ title }}"><b>{{ title }}</b></nav><script>
      $("nav").prepend(Object.assign(document.createElement("b"), { id: "added" }));
      $("nav").classList.add("ready");
      $("nav").dataset.by = "script";
    </script>${container()}`,
  ),
  "_layouts/early-inner.liquid": withData(
    { layout: "early" },
    `INNER-MARKUP${container("div")}`,
  ),
  "early1.md": withData({ layout: "early-inner", title: "first" }),
  "early2.md": withData({ layout: "early-inner", title: "second" }),
  "early3.md": withData({
    layout: "early-inner",
    title: "third",
    dynamic: true,
  }),
});

const color = (tab) => tab.run(() => getComputedStyle($("h1")).color);
const downloaded = (tab) => tab.host.asked(/page.*json$/).map(({ body }) => body).join();
/** Lists each partial and dictionary that was downloaded, with the marked layouts in it. */
const layoutsDownloaded = (tab) =>
  tab.host.asked(/json$/).map(({ path, body }) => [
    path.includes("/base/") ? "dictionary" : path,
    ...new Set(body.match(/\w+(?=-MARKUP)/g)),
  ]);
/** Notes nodes, and gives a function that lists those which are still in the page. */
async function watch(tab, selectors) {
  await tab.run(
    (all) => void (globalThis.watched = all.map((it) => [it, $(it)])),
    selectors,
  );
  return () => tab.run(() => watched.filter(([, node]) => node.isConnected).map(([it]) => it));
}

test("a visit loads no document, keeps the nav and never downloads it", async (tab) => {
  await tab.open("/very-cool-post/");
  assert.deepEqual(tab.host.asked(/json$/), []);
  const kept = await watch(tab, ["nav", "aside", "p", "section"]);
  await tab.visit("/other-post/");
  assert.deepEqual(await kept(), ["nav", "aside", "p"]);
  await tab.back();
  await tab.visit("/");
  assert.deepEqual([await kept(), tab.counts.documents], [["nav"], 1]);
  assert.match(downloaded(tab), /Other/);
  // A static host can't leave out an inner layout that is too small to be in a dictionary.
  const inner = tab.mode === "export" ? ["BLOG", "POST"] : [];
  assert.deepEqual(layoutsDownloaded(tab), [
    ["/_slinkit/page/other-post.json", ...inner],
    ["/_slinkit/page/very-cool-post.json", ...inner],
    ["/_slinkit/page.json"],
  ]);
});

test("blog-post against personal-notes swaps at that layout's container", async (tab) => {
  await tab.open("/very-cool-post/");
  const ids = [
    "_layouts/blog-navigation",
    "_layouts/blog-post",
    "very-cool-post",
  ];
  const kept = await watch(tab, ids.map((id) => `[data-page="${id}"]`));
  await tab.run(() =>
    document.addEventListener(
      "slinkit:swap",
      () =>
        requestAnimationFrame(() => {
          const moving = $$("[data-page]").filter((it) =>
            it.getAnimations().length ||
            getComputedStyle(it).viewTransitionName !== "none"
          );
          globalThis.moving = moving.map((it) => it.dataset.page);
        }),
    )
  );
  await tab.page.addStyleTag({
    content: "html:root { --slinkit-enter: slinkit-in 1000s }",
  });
  await tab.follow("/very-cool-note/");
  assert.deepEqual(await tab.until(() => globalThis.moving), [
    "_layouts/personal-notes",
  ]);
  assert.deepEqual(await kept(), ['[data-page="_layouts/blog-navigation"]']);
});

test("22: the head becomes the new page's, and what is the same or added stays", async (tab) => {
  await tab.open("/one/");
  await tab.run(() => $("title").after(document.createElement("meta")));
  const selectors = ["[name=same]", "title + meta", "[rel=icon]"];
  const kept = await watch(tab, selectors);
  await tab.visit("/two/");
  assert.deepEqual([await kept(), await tab.page.title()], [selectors, "Two"]);
  await tab.run(() => $("title + meta").remove());
  await tab.assertFresh();
});

test("23: html and body get the difference of their attributes", async (tab) => {
  const attributes = () =>
    tab.run(
      () => [
        [...$("html").classList].sort(),
        $("html").dir,
        $("body").cloneNode().outerHTML,
      ],
    );
  await tab.open("/one/");
  await tab.run(() => $("html").classList.replace("site", "dark"));
  await tab.visit("/two/");
  assert.deepEqual(await attributes(), [
    ["dark", "loud"],
    "",
    '<body class="loud" data-mood="loud"></body>',
  ]);
  await tab.visit("/");
  assert.deepEqual(await attributes(), [["dark"], "", "<body></body>"]);
});

test("24: relative URLs resolve against the new address, in kept layers too", async (tab) => {
  await tab.open("/assets/1/");
  const entries = await tab.run(() => history.length);
  await tab.visit("/assets/2/");
  await tab.until(() =>
    $("#kept").naturalWidth === 2 && $("#new").naturalWidth === 2 &&
    frames[0].location.pathname === "/assets/2/pic.svg"
  );
  assert.deepEqual(
    await tab.run(
      () => [
        $("#next").pathname,
        getComputedStyle($("h1")).order,
        history.length,
      ],
    ),
    ["/assets/2/next/", "2", entries + 1],
  );
  await tab.back();
  await tab.until(() => $("#kept").naturalWidth === 1 && getComputedStyle($("h1")).order === "1");
  await tab.visit("/based/");
  await tab.until(() => $("#kept").naturalWidth === 2 && getComputedStyle($("h1")).order === "2");
  assert.equal(tab.counts.documents, 1);
});

test("25: new sheets load before the swap, and don't restyle the old page", async (tab) => {
  await tab.open("/");
  await tab.run(() =>
    document.addEventListener(
      "slinkit:swap",
      () => log.push(getComputedStyle($("h1")).color),
    )
  );
  const release = tab.host.hold(/blue\.css/);
  await tab.follow("/one/");
  await tab.until(() => [...document.styleSheets].some(({ href }) => href?.endsWith("red.css")));
  assert.deepEqual([await tab.text("h1"), await color(tab)], [
    "Home",
    "rgb(0, 0, 0)",
  ]);
  await tab.viewing(release);
  await tab.visit("/");
  await tab.visit("/imports/");
  assert.deepEqual(await tab.log(), [
    "rgb(0, 0, 255)",
    "rgb(0, 0, 0)",
    "rgb(255, 0, 0)",
  ]);
});

test(
  "25: a sheet that never comes holds up a visit only for a while",
  async (tab) => {
    await tab.page.clock.install();
    await tab.open("/");
    tab.host.hold(/blue\.css/);
    await tab.follow("/one/");
    await until(() => tab.host.asked(/blue\.css/).length);
    await tab.viewing(() => tab.page.clock.fastForward(3500));
    assert.deepEqual([await tab.text("h1"), tab.counts.documents], ["One", 1]);
  },
  { device: {} },
);

test("25: sheets that are placed in the body apply at the swap", async (tab) => {
  await tab.open("/bare1/");
  await tab.run(() =>
    document.addEventListener(
      "slinkit:swap",
      () => log.push(getComputedStyle($("h1")).order),
    )
  );
  await tab.visit("/bare2/");
  await tab.back();
  assert.deepEqual(await tab.log(), ["run bare", "2", "1"]);
  await tab.assertFresh();
});

test("26: the old page's sheets go, and a widget's stay", async (tab) => {
  await tab.open("/one/");
  await tab.page.addStyleTag({ content: "h1 { z-index: 7 }" });
  await tab.visit("/");
  assert.equal(await color(tab), "rgb(0, 0, 0)");
  assert.equal(await tab.run(() => getComputedStyle($("h1")).zIndex), "7");
});

test("27: sheets are in a fresh load's order", async (tab) => {
  await tab.open("/one/");
  await tab.visit("/two/");
  assert.equal(await color(tab), "rgb(255, 0, 0)");
  await tab.assertFresh();
  await tab.back();
  assert.equal(await color(tab), "rgb(0, 0, 255)");
  await tab.assertFresh();
});

test("28: scripts run after the transition, and clean up before the next", async (tab) => {
  await tab.open("/very-cool-post/");
  assert.deepEqual(await tab.log(), [
    "kept tag",
    "load post",
    "run navigation",
    "run post layout",
    "run post",
  ]);
  await tab.run(() =>
    new MutationObserver(() => log.push($("[data-slinkit-transition]") ? "starts" : "ends"))
      .observe($("html"), { attributeFilter: ["data-slinkit-transition"] })
  );
  await tab.visit("/other-post/");
  await tab.back();
  await tab.visit("/very-cool-note/");
  await tab.visit("/");
  assert.deepEqual(await tab.log(), [
    ...["clean post", "clean post layout", "starts", "ends", "run post layout"],
    ...["clean post layout", "starts", "ends", "run post layout", "run post"],
    ...["clean post", "clean post layout", "starts", "ends", "run note"],
    ...["clean note", "clean navigation", "starts", "ends"],
  ]);
});

test(
  "28: a script that throws stops neither the others nor the visit",
  async (tab) => {
    await tab.open("/");
    await tab.visit("/faults/");
    await tab.visit("/one/");
    assert.deepEqual([await tab.log(), tab.counts.documents], [["run"], 1]);
    assert.deepEqual(tab.errors, [
      "Error: in import",
      "Error: in run",
      "Error: in clean-up",
    ]);
  },
  { errors: /Error: in/ },
);

test("a script gets its container, its data, a signal and word of a slow visit", async (tab) => {
  await tab.open("/context/");
  assert.deepEqual(await tab.log(), [[
    "context",
    { text: "</script>" },
    "function",
  ]]);
  const release = tab.host.hold(/one\.json/);
  await tab.follow("/one/");
  await tab.until(() => log.length);
  await tab.viewing(release);
  assert.deepEqual(await tab.log(), ["waiting", "waited", "abort", "clean"]);
  await tab.back();
  assert.deepEqual(await tab.log(), [[
    "context",
    { text: "</script>" },
    "function",
  ]]);
});

test("29: script tags run once a visit, in order, and data blocks never", async (tab) => {
  await tab.open("/");
  for (let round = 0; round < 2; round++) {
    await tab.visit("/tags/");
    assert.deepEqual(await tab.log(), [1, 2, 3, 4]);
  }
  await tab.visit("/other-post/");
  await tab.visit("/very-cool-post/");
  assert.equal((await tab.log()).filter((it) => it === "kept tag").length, 1);
});

test("31: media play, noscript stays inert and shadow roots attach", async (tab) => {
  await tab.open("/");
  await tab.page.click("nav");
  await tab.visit("/elements/");
  await tab.run(() => $("audio").play());
  await tab.until(() => $("audio").ended && $("video").currentTime > 0 && $("video").muted);
  assert.deepEqual(
    await tab.run(
      () => [$("p").shadowRoot.textContent, $("p").checkVisibility()],
    ),
    ["Shadow", true],
  );
  assert.deepEqual(tab.host.asked(/never/), []);
  await tab.assertFresh();
});

test("32, 33: a kept layer is patched, and what did not change is untouched", async (tab) => {
  await tab.open("/docs/a/");
  await tab.page.fill("input", "typed");
  await tab.run(() => {
    frames[0].mark = "same frame";
    $("h2").classList.add("by-script");
    $("ul").prepend(document.createElement("hr"));
    $("time").textContent = "Formatted";
  });
  const selectors = ["h2", "hr", "li", "li + li", "input", "iframe"];
  const kept = await watch(tab, selectors);
  await tab.visit("/docs/b/");
  assert.deepEqual(await kept(), selectors);
  assert.deepEqual(
    await tab.run(
      () => [$("h2").className, frames[0].mark, document.activeElement.value],
    ),
    ["heading by-script B", "same frame", "typed"],
  );
  await tab.run(
    () => ($("hr").remove(), $("h2").classList.remove("by-script")),
  );
  await tab.assertFresh();
  await tab.back();
  assert.equal(await tab.run(() => frames[0].mark), "same frame");
  await tab.assertFresh();
  assert.deepEqual(tab.host.asked(/never/), []);
});

test("32: a frame survives a change in what is around its layer", async (tab) => {
  await tab.open("/boxed/");
  await tab.run(() => frames[0].mark = "same frame");
  for (const path of ["/unboxed/", "/boxed/"]) {
    await tab.visit(path);
    assert.equal(await tab.run(() => frames[0].mark), "same frame");
    await tab.assertFresh();
  }
});

test("33: a layout whose container is now another element is swapped", async (tab) => {
  await tab.open("/in-div/");
  await tab.visit("/in-section/");
  await tab.assertFresh();
  assert.equal(tab.counts.documents, 1);
});

for (const [first, modes] of [["/early1/"], ["/early3/", ["server"]]]) {
  test(
    `33: what scripts did to ${first} before the shell started survives`,
    async (tab) => {
      await tab.open(first);
      await tab.until(() => $("[onload]").media === "all");
      const selectors = ["#early", "#added", "style:not(#early)", "[onload]"];
      const kept = await watch(tab, selectors);
      await tab.visit("/early2/");
      assert.deepEqual([await kept(), await tab.log()], [selectors, [
        "head script",
      ]]);
      await tab.assertFresh();
      const inner = tab.mode === "export" ? ["INNER"] : [];
      // A dynamic page isn't in the HTTP cache, so the shell can't cut its layouts out of it.
      const layouts = first === "/early3/" ? ["ROOT", "INNER"] : inner;
      assert.deepEqual(layoutsDownloaded(tab), [["/_slinkit/page/early2.json", ...layouts]]);
      await tab.back();
      await tab.assertFresh();
      assert.equal(tab.counts.documents, 1);
    },
    { modes },
  );
}

test("34: two pages of one paginated template swap", async (tab) => {
  await tab.open("/list/");
  const kept = await watch(tab, ["nav", "main"]);
  await tab.visit("/list/1/");
  assert.deepEqual([await kept(), await tab.text("h1")], [["nav"], "second"]);
});

test("35: chains of any depth and root, with or without head and body tags", async (tab) => {
  await tab.open("/implied/");
  for (
    const path of [
      "/very-cool-post/",
      "/one/",
      "/other-post/",
      "/bare1/",
      "/implied/",
      "/",
    ]
  ) {
    await tab.visit(path);
    await tab.assertFresh();
  }
  assert.equal(tab.counts.documents, 1);
});

test("36: a partial prefetched on one page is right from another", async (tab) => {
  await tab.open("/very-cool-post/");
  await tab.prefetch("/other-post/");
  await tab.visit("/bare1/");
  await tab.visit("/other-post/");
  await tab.assertFresh();
  await tab.prefetch("/very-cool-note/");
  await tab.visit("/bare2/");
  const before = tab.host.asked(/json$/).length;
  await tab.visit("/very-cool-note/");
  assert.deepEqual([tab.host.asked(/json$/).length, tab.counts.documents], [
    before,
    1,
  ]);
  await tab.assertFresh();
});
