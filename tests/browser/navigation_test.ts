/** Links, history, races, scrolling, focus, redirects and failures. */

import assert from "node:assert/strict";
import { mayLeave } from "../support/chromium.ts";
import { until } from "../support/until.ts";
import { readPartial } from "../support/partials.ts";
import { browserSuite, container, rootLayout, withData } from "./suite.ts";

const tall = (height) => `<div style="height:${height}px"></div>`;
const logging = (name) =>
  `export default () => { log.push("run ${name}"); return () => log.push("clean ${name}") }`;

const test = browserSuite({
  ...rootLayout(
    `<nav><a id="to-a" href="/a/"><b>A</b></a> <a id="to-b" href="/b/">B</a>
    <a id="own" href="/a/" aria-current="location">A</a> <a href="/a/#top">A</a></nav>
    <aside style="height:50px;overflow:auto">${tall(500)}</aside>${container()}`,
    { html: ' style="scroll-behavior:smooth"' },
  ),
  "index.liquid": `<h1>Home</h1>
    <svg><a href="/a/"><text y="20">SVG</text></a><a xlink:href="/b/"><text y="60">Old</text></a></svg>
    <p id="host"><template shadowrootmode="open"><a href="/b/">Shadow</a></template></p>
    <form action="/b/"><input name="q" value="1"><button>Go</button></form>`,
  "a.liquid": withData(
    { title: "Page A", redirectFrom: "/old/" },
    `<h1>A</h1>${tall(3000)}`,
  ),
  "a.mjs": logging("a"),
  "b.liquid": "<h1>B</h1>",
  "b.mjs": logging("b"),
  "slow.liquid": "<h1>Slow</h1>",
  "slow.mjs": logging("slow"),
  "long.liquid": `<h1>Long</h1>${tall(900)}<h2 id="part">1</h2>${tall(900)}<h2 id="é ü">2</h2>
    ${tall(900)}<a name="named">3</a>${tall(900)}<h2 id="100%">4</h2>${tall(900)}`,
  "long.scss": "h1 { height: 700px }",
  "grows.liquid": "<h1>Grows</h1>",
  "grows.mjs": `export default ({ container }) => { container.style.height = "4000px" }`,
  "form.liquid": `<h1>Form</h1>${tall(2000)}<input autofocus>`,
  "plain.liquid": withData({ layout: false }, "<!doctype html><h1>Plain</h1>"),
  "feed.liquid": withData({ layout: false, permalink: "/feed.txt" }, "A feed"),
  "404.liquid": withData({ permalink: "/404.html" }, "<h1>Not found</h1>"),
  "assets/file.zip": "PK",
}, { launch: { ignoreDefaultArgs: ["--disable-back-forward-cache"] } });

const entries = (tab) => tab.run(() => history.length);
const offset = (tab) => tab.run(() => Math.round(scrollY));
const scroll = (tab, top) =>
  tab.run((top) => (scrollTo({ top, behavior: "instant" }), frames2()), top);
const focused = (tab) =>
  tab.run(() => document.activeElement.id || document.activeElement.localName);
const busy = () => !!$("[aria-busy]");

test("1: clicks that are not plain visits are left to the browser", async (tab) => {
  await tab.open("/");
  const taken = await tab.run(() => {
    const isTaken = (
      { href = "/a/", link = "", around = "", cancel, ...init },
    ) => {
      const box = document.createElement("div");
      box.innerHTML = `<p ${around}><a href="${href}" ${link}>x</a></p>`;
      document.body.append(box);
      if (cancel) box.onclick = (event) => event.preventDefault();
      let taken = false;
      document.addEventListener("slinkit:before-visit", (event) => {
        taken = true;
        event.preventDefault();
      }, { once: true });
      addEventListener("click", (event) => event.preventDefault(), {
        once: true,
      });
      box.querySelector("a")
        .dispatchEvent(
          new MouseEvent("click", { bubbles: true, cancelable: true, ...init }),
        );
      return taken;
    };
    return [
      {},
      { link: "target=_self" },
      ...["altKey", "ctrlKey", "metaKey", "shiftKey"].map((key) => ({
        [key]: true,
      })),
      { button: 1 },
      { link: "download" },
      { link: "target=_blank" },
      { link: "target=frame" },
      { href: `http://localhost:${location.port}/a/` },
      { href: "mailto:" },
      { href: `blob:${location.origin}/a` },
      { href: "http://" },
      { cancel: true },
      { link: "data-slinkit=off" },
      { around: "data-slinkit=off" },
    ].filter(isTaken);
  });
  assert.deepEqual(taken, [{}, { link: "target=_self" }]);
  await tab.click("button");
  assert.deepEqual([await tab.path(), tab.counts.documents], ["/b/?q=1", 2]);
});

test("2: a click on a child, in SVG or in a shadow tree is a visit", async (tab) => {
  await tab.open("/");
  const links = {
    "#to-a b": "A",
    "text=SVG": "A",
    "text=Old": "B",
    "text=Shadow": "B",
  };
  for (const [selector, heading] of Object.entries(links)) {
    await tab.click(selector);
    assert.equal(await tab.text("h1"), heading);
    await tab.back();
  }
  assert.equal(tab.counts.documents, 1);
});

test("3: the current URL goes to the top with no entry; another query is a page", async (tab) => {
  await tab.open("/a/");
  const before = await entries(tab);
  await scroll(tab, 500);
  await tab.visit("/a/");
  assert.deepEqual([await offset(tab), await entries(tab)], [0, before]);
  await tab.log();
  await tab.visit("/a/?x=1");
  assert.deepEqual(await tab.log(), ["clean a", "run a"]);
  assert.deepEqual([await tab.path(), await entries(tab)], [
    "/a/?x=1",
    before + 1,
  ]);
  assert.equal(tab.counts.documents, 1);
});

test("4: files and pages without containers load normally", async (tab) => {
  await tab.open("/");
  tab.host.intercept(
    /^\/report$/,
    () =>
      new Response("%PDF", {
        headers: { "content-disposition": "attachment" },
      }),
  );
  for (const href of ["/assets/file.zip", "/report"]) {
    await Promise.all([tab.page.waitForEvent("download"), tab.follow(href)]);
    assert.deepEqual([await tab.path(), await tab.run(busy)], ["/", false]);
  }
  await tab.click("#to-b");
  await tab.follow("/plain/");
  await tab.until(() => !$("nav") && $("h1").textContent === "Plain");
  await tab.open("/");
  await tab.follow("/feed.txt");
  await tab.until(() => document.body.textContent === "A feed");
}, { errors: /404.*(plain|report)\.json/ });

test("5: a second click during a fetch wins", async (tab) => {
  await tab.open("/");
  const release = tab.host.hold(/a\.json/);
  await tab.follow("/a/");
  await tab.visit("/b/");
  release();
  await tab.prefetch("/a/");
  assert.deepEqual(await tab.log(), ["run b"]);
  await tab.assertFresh();
  await tab.back();
  assert.equal(await tab.path(), "/");
});

test("5: Back during a fetch wins", async (tab) => {
  await tab.open("/");
  await tab.visit("/b/");
  const release = tab.host.hold(/a\.json/);
  await tab.follow("/a/");
  await tab.back();
  release();
  await tab.prefetch("/a/");
  assert.deepEqual([await tab.path(), await tab.log()], ["/", [
    "run b",
    "clean b",
  ]]);
  await tab.assertFresh();
});

test("5: a real click, or Back, cuts an animation short", async (tab) => {
  await tab.open("/a/");
  for (
    const interrupt of [
      () => tab.page.click("#to-b"),
      () => tab.run(() => history.back()),
    ]
  ) {
    const endless = "html:root { --slinkit-enter: slinkit-in 1000s }";
    const style = await tab.page.addStyleTag({ content: endless });
    await tab.follow("/slow/");
    await tab.until(() => $("h1").textContent === "Slow" && document.getAnimations().length);
    // This one animation stays endless, and later ones are not.
    await style.evaluate((style) => {
      for (const it of document.getAnimations()) {
        it.effect.updateTiming({ duration: 1e6 });
      }
      style.remove();
    });
    await interrupt();
    await tab.until(() => log.at(-1) === "run b");
    await tab.until(() => document.activeElement.localName === "main");
    await tab.assertFresh();
  }
  const lines = await tab.log();
  const names = (verb) => lines.filter((it) => it.startsWith(verb)).map((it) => it.split(" ")[1]);
  assert.deepEqual(names("run"), [...names("clean"), "b"]);
});

test("6: entries from page code and hash links work, and keep their state", async (tab) => {
  await tab.open("/a/");
  await tab.run(() => {
    history.replaceState({ mine: 1 }, "");
    history.pushState({ tab: 2 }, "", "?tab=2");
    history.pushState("text", "", "?tab=3");
    globalThis.heading = $("h1");
    history.back();
  });
  await tab.until(() => history.state.tab === 2);
  await tab.follow("#x");
  assert.equal(await tab.run(() => heading.isConnected), true);
  await tab.visit("/b/");
  await tab.back();
  assert.deepEqual([await tab.path(), await tab.text("h1")], [
    "/a/?tab=2#x",
    "A",
  ]);
  await tab.run(() => history.back());
  await tab.until(() => history.state.tab === 2);
  await tab.run(() => history.back());
  await tab.until(() => history.state.mine === 1 && !$("[aria-busy]"));
  assert.deepEqual([await tab.text("h1"), tab.counts.documents], ["A", 1]);
});

test("7: a page from the back/forward cache shows no pending state", async (tab) => {
  await tab.open("/a/");
  const cdp = await tab.page.context().newCDPSession(tab.page);
  const evaluate = async (expression) =>
    (await cdp.send("Runtime.evaluate", { expression })).result;
  const { listeners } = await cdp.send(
    "DOMDebugger.getEventListeners",
    await evaluate("window"),
  );
  assert.deepEqual(listeners.filter(({ type }) => /unload/.test(type)), []);
  tab.host.hold(/b\.json/);
  await tab.follow("/b/");
  assert.equal(await tab.run(busy), true);
  await mayLeave(tab.run(() => {
    addEventListener("pageshow", ({ persisted }) => globalThis.restored = persisted);
    location.href = "/plain/";
  }));
  await tab.until(() => !$("nav"));
  // The driver loses track of a restored page, so ask the browser itself.
  await evaluate("history.back()");
  await until(
    async () => (await evaluate("globalThis.restored").catch(() => ({}))).value,
    30_000,
  );
  assert.equal(
    (await evaluate("!$('[aria-busy]') && $('h1').textContent")).value,
    "A",
  );
});

test("8: a page that is visited again has the server's markup", async (tab) => {
  await tab.open("/b/");
  for (let round = 0; round < 2; round++) {
    await tab.run(() => $("h1").textContent = "Changed");
    await tab.visit("/a/");
    await tab.back();
    assert.equal(await tab.text("h1"), "B");
  }
});

test("9, 10: visits start at the top; Back, Forward and reload restore, at once", async (tab) => {
  await tab.open("/a/");
  await tab.run(() => document.addEventListener("slinkit:swap", () => globalThis.atSwap = scrollY));
  const offsets = () => tab.run(() => [atSwap, scrollY]);
  await scroll(tab, 2000);
  await tab.visit("/long/");
  assert.deepEqual(await offsets(), [0, 0]);
  await scroll(tab, 4000);
  await tab.visit("/b/");
  await tab.back();
  assert.deepEqual(await offsets(), [4000, 4000]);
  await scroll(tab, 3900);
  await tab.back();
  assert.deepEqual(await offsets(), [2000, 2000]);
  await tab.forward();
  assert.deepEqual(await offsets(), [3900, 3900]);
  await scroll(tab, 1234);
  await tab.viewing(() => tab.page.reload());
  await tab.until(() => scrollY === 1234);
  await tab.back();
  assert.equal(await offset(tab), 2000);
});

test("9: an offset is restored on a page that its script makes taller", async (tab) => {
  await tab.open("/grows/");
  await scroll(tab, 3000);
  await tab.visit("/b/");
  await tab.back();
  await tab.until(() => scrollY === 3000);
});

test("9: scrolling does not write history each time", async (tab) => {
  await tab.open("/a/");
  const writes = await tab.run(() => {
    let writes = 0;
    const { replaceState } = history;
    history.replaceState = (...it) => (writes++, replaceState.apply(history, it));
    for (let top = 1; top < 200; top++) {
      scrollTo({ top, behavior: "instant" });
      document.dispatchEvent(new Event("scroll", { bubbles: true }));
    }
    return writes;
  });
  assert.equal(writes, 0);
});

test("11: a kept sidebar keeps its offset", async (tab) => {
  await tab.open("/a/");
  await tab.run(() => $("aside").scrollTop = 120);
  await tab.visit("/b/");
  await tab.back();
  assert.equal(await tab.run(() => $("aside").scrollTop), 120);
});

test("12: a link to a hash stays native, and Back returns from it", async (tab) => {
  await tab.open("/long/");
  await tab.run(() => {
    document.documentElement.style.scrollBehavior = "auto";
    addEventListener("hashchange", () => log.push("hashchange"));
  });
  await scroll(tab, 100);
  await tab.follow("/long/#part");
  await tab.until(() => log.length && $(":target").id === "part" && scrollY > 1000);
  await tab.run(() => history.back());
  await tab.until(() => scrollY === 100);
  assert.deepEqual([tab.host.asked(/json/), tab.counts.loads], [[], 1]);
});

test("13: a hash on another page is scrolled to once the styles apply", async (tab) => {
  await tab.open("/b/");
  await tab.run(() => addEventListener("popstate", () => globalThis.popped = true));
  const targets = {
    part: "1",
    "%C3%A9%20%C3%BC": "2",
    named: "3",
    "100%": "4",
  };
  for (const [hash, text] of Object.entries(targets)) {
    await tab.visit(`/long/#${hash}`);
    const target = await tab.run(() => {
      const it = $(":target:focus");
      return [
        it.textContent,
        Math.abs(Math.round(it.getBoundingClientRect().top)),
      ];
    });
    assert.deepEqual(target, [text, 0]);
    await tab.visit("/b/");
  }
  await tab.visit("/long/#%E0%A4%A");
  assert.deepEqual([await offset(tab), tab.counts.documents], [0, 1]);
  assert.equal(await tab.run(() => globalThis.popped), undefined);
});

test("14: the title is announced and focus moves, but not on the first load", async (tab) => {
  await tab.open("/b/");
  await tab.run(() => void (globalThis.region = $("[aria-live]")));
  assert.deepEqual([await tab.text("[aria-live]"), await focused(tab)], [
    "",
    "body",
  ]);
  await tab.click("#to-a");
  assert.equal(
    await tab.run(() => region.isConnected && region.textContent),
    "Page A",
  );
  assert.equal(await focused(tab), "main");
  await tab.visit("/form/");
  await tab.run(() => frames2());
  assert.deepEqual([await focused(tab), await offset(tab)], ["input", 0]);
  await tab.visit("/long/#part");
  assert.equal(await focused(tab), "part");
  await tab.page.focus("#to-a");
  assert.equal(await tab.run(() => $("[tabindex]")), null);
});

test("15: links to the current page are marked, unless the author has", async (tab) => {
  const marks = () => tab.run(() => $$("[aria-current]").map((it) => `${it.id} ${it.ariaCurrent}`));
  await tab.open("/b/");
  assert.deepEqual(await marks(), ["to-b page", "own location"]);
  await tab.visit("/a/");
  assert.deepEqual(await marks(), ["to-a page", "own location"]);
  await tab.visit("/");
  assert.deepEqual(await marks(), ["own location"]);
});

test("17: a redirect gives one entry, with the final URL and the hash", async (tab) => {
  await tab.open("/");
  for (const [from, to] of [["/old/?q#x", "/a/?q#x"], ["/b#y", "/b/#y"]]) {
    await tab.visit(from);
    assert.equal(await tab.path(), to);
    await tab.back();
    assert.equal(await tab.path(), "/");
  }
  assert.equal(tab.counts.documents, 1);
});

test("17: a redirect to another origin is a real navigation", async (tab) => {
  await tab.open("/");
  const elsewhere = `${tab.host.origin.replace("127.0.0.1", "localhost")}/b/`;
  tab.host.intercept(/\/away/, () => Response.redirect(elsewhere));
  await tab.visit("/away/");
  assert.equal(tab.page.url(), elsewhere);
});

test(
  "18: an error page shows at the clicked URL, and is not cached",
  async (tab) => {
    await tab.open("/");
    const before = await entries(tab);
    await tab.visit("/missing/");
    assert.deepEqual([await tab.path(), await tab.text("h1")], [
      "/missing/",
      "Not found",
    ]);
    assert.equal(await entries(tab), before + 1);
    await tab.visit("/a/");
    const mend = tab.host.intercept(
      /\/b(\/|\.json)/,
      () => new Response("Broken", { status: 500 }),
    );
    await tab.prefetch("/b/");
    mend();
    const { documents } = tab.counts;
    await tab.visit("/b/");
    assert.equal(tab.counts.documents, documents);
    tab.host.intercept(/\/long/, () => new Response("Broken", { status: 500 }));
    await tab.follow("/long/");
    await tab.until(() => location.pathname === "/long/" && document.body.textContent === "Broken");
    assert.equal(await entries(tab), before + 4);
  },
  { errors: /404|500/ },
);

test(
  "19: a slow visit shows that it is pending, and times out to a real one",
  async (tab) => {
    await tab.page.clock.install();
    await tab.open("/a/");
    tab.host.hold(/b\.json/);
    const delay = await tab.run(() => {
      follow("/b/");
      return getComputedStyle($("html[aria-busy=true]"), "::after")
        .animationDelay;
    });
    assert.equal(delay, "0.3s");
    await tab.until(() => parseFloat(getComputedStyle($("html"), "::after").width) > 0);
    assert.deepEqual([await tab.path(), await tab.text("h1")], ["/a/", "A"]);
    await tab.viewing(() => tab.page.clock.fastForward(9000));
    assert.deepEqual([await tab.path(), tab.counts.documents], ["/b/", 2]);
  },
  { device: {} },
);

test(
  "19: offline, the old page stays until the network is back",
  async (tab) => {
    await tab.open("/a/");
    await tab.page.context().setOffline(true);
    await tab.until(() => !navigator.onLine);
    await Promise.all([
      tab.page.waitForEvent("requestfailed"),
      tab.follow("/b/"),
    ]);
    assert.deepEqual([await tab.text("h1"), await tab.run(busy)], ["A", true]);
    await tab.viewing(() => tab.page.context().setOffline(false));
    assert.equal(await tab.text("h1"), "B");
  },
  { device: {}, errors: /DISCONNECTED/ },
);

test("20: only the marker makes a reply a partial", async (tab) => {
  await tab.open("/");
  tab.host.intercept(/a\.json/, async (usual) => {
    const reply = await usual();
    reply.headers.set("content-type", "text/html");
    return reply;
  });
  await tab.visit("/a/");
  assert.equal(tab.counts.documents, 1);
  const home = tab.host.requests[0].body;
  tab.host.intercept(/b\.json/, () => new Response(home));
  tab.host.intercept(
    /long\.json/,
    rewriting((it) => ({ ...it, slinkit: undefined })),
  );
  await tab.visit("/b/");
  await tab.visit("/long/");
  assert.deepEqual([await tab.text("h1"), tab.counts.documents], ["Long", 3]);
});

test(
  "21: another build, or a hashed file that is gone, gives one full load",
  async (tab) => {
    await tab.open("/");
    tab.host.intercept(
      /a\.json/,
      async (usual, request) => {
        const get = async (url) => (await usual(new Request(new URL(url, request.url)))).text();
        const { slinkit, html } = await readPartial(get, "/_slinkit/page/a.json");
        return Response.json({ slinkit, text: [html.replace('"build":"', "$&newer")] });
      },
    );
    tab.host.intercept(
      /assets\/(long|b)\./,
      () => new Response(null, { status: 404 }),
    );
    for (const path of ["/a/", "/long/", "/b/"]) {
      const { documents } = tab.counts;
      await tab.visit(path);
      await tab.run(() => frames2());
      assert.deepEqual([await tab.path(), tab.counts.documents], [
        path,
        documents + 1,
      ]);
    }
  },
  { errors: /404|Failed to fetch/ },
);

test("a browser that is too old for visits still runs scripts", async (tab) => {
  await tab.page.addInitScript(() => delete Document.parseHTMLUnsafe);
  await tab.open("/a/");
  await tab.click("#to-b");
  assert.deepEqual([await tab.log(), tab.counts.documents], [["run b"], 2]);
}, { modes: ["fallback"] });

test("43: events tell of each view, and a visit can be cancelled", async (tab) => {
  await tab.page.addInitScript(() => {
    for (const name of ["before-visit", "swap", "load"]) {
      document.addEventListener(`slinkit:${name}`, (event) => {
        log.push(
          `${name} ${new URL(event.detail.url).pathname} ${$("h1").textContent}`,
        );
        if (event.detail.url.endsWith("/long/")) event.preventDefault();
      });
    }
  });
  await tab.open("/");
  await tab.prefetch("/b/");
  await tab.follow("/long/");
  assert.deepEqual(await tab.log(), [
    "load / Home",
    "before-visit /long/ Home",
  ]);
  await tab.run(async () => (await shell()).navigate("/b/"));
  assert.deepEqual(await tab.log(), [
    "before-visit /b/ Home",
    "swap /b/ B",
    "run b",
    "load /b/ B",
  ]);
  const before = await entries(tab);
  await tab.run(async () => (await shell()).navigate("../a/", { replace: true }));
  assert.deepEqual([await tab.path(), await entries(tab)], ["/a/", before]);
  assert.equal(tab.counts.documents, 1);
});

function rewriting(change) {
  return async (usual, request) => {
    const headers = { "accept-encoding": "identity" };
    return Response.json(
      change(await (await usual(new Request(request.url, { headers }))).json()),
    );
  };
}
