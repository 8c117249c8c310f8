import assert from "node:assert/strict";
import { site } from "../suite.ts";

const main = 'data-slinkit="auto"';

/** Notes what moves as a page is revealed, and ends it. */
const WATCH = `addEventListener("pagereveal", async ({ viewTransition }) => {
  globalThis.moved = undefined;
  await viewTransition?.ready.catch(() => {});
  const all = document.getAnimations();
  globalThis.moved = all.map(({ effect, animationName }) =>
    [effect.pseudoElement, animationName, effect.getTiming().direction].join(" ")).sort();
  globalThis.kind = document.documentElement.dataset.slinkitTransition;
  all.forEach((it) => it.finish());
})`;

/** Case 46: `data-slinkit="auto"`. */
export function autoCases(test) {
  test(
    "46: only pages whose scripts are all accounted for are visited",
    site({
      main,
      head: '<script type="application/ld+json">{}</script>',
      b: '<script>const here = "b"; log.push(here)</script>',
      "a.mjs": 'export default () => void log.push("a")',
    }),
    async (tab) => {
      await tab.open("/");
      const steps = [["#a", 1, ["a"]], ["#b", 2, ["b"]], ["#a", 3, ["a"]], ["#home", 3, []], [
        "#b",
        4,
        ["b"],
      ]];
      for (const [link, documents, log] of steps) {
        await tab.click(link);
        assert.deepEqual([link, await tab.documents(), await tab.log()], [link, documents, log]);
      }
      for (const title of ["Home", "A", "B", "A", "Home"]) {
        await tab.back();
        await tab.until((it) => $("h1").textContent === it, title);
      }
    },
  );

  const loaded = site({
    main,
    head: '<script src="/assets/watch.js"></script>',
    nav:
      ' <a id="fade" href="/b/" data-transition="fade">Fade</a> <a id="none" href="/" data-transition="none">None</a>',
    "assets/watch.js": WATCH,
    "_layouts/index.css":
      "html { --slinkit-leave: slinkit-out 60s; --slinkit-enter: slinkit-in 60s }",
  });
  const headers = { "content-security-policy": "default-src 'self'; img-src data:" };
  test("46: a load plays the container's transition, and Back reverses it", loaded, async (tab) => {
    const played = () =>
      tab.until(() =>
        globalThis.moved && !$("[data-slinkit-transition]") && [globalThis.kind, ...moved]
      );
    const forward = [
      "::view-transition-new(slinkit-new) slinkit-in normal",
      "::view-transition-old(slinkit-old1) slinkit-out normal",
    ];
    await tab.open("/");
    await tab.click("#a");
    assert.deepEqual(await played(), ["slide-up", ...forward]);
    await tab.click("#fade");
    assert.deepEqual(await played(), ["fade", ...forward]);
    await tab.run(() => addEventListener("pagehide", () => globalThis.moved = undefined));
    await tab.back();
    await tab.until(() => /reverse/.test(moved));
    assert.deepEqual(await played(), [
      "fade",
      "::view-transition-new(slinkit-new) slinkit-out reverse",
      "::view-transition-old(slinkit-old1) slinkit-in reverse",
    ]);
    await tab.click("#none");
    assert.deepEqual(await played(), [null]);
  }, { headers, only: /Chromium|WebKit/ });

  for (const [name, more] of [["", {}], [", under a strict CSP", headers]]) {
    test(
      `46: a page that will be loaded is prefetched${name}`,
      site({
        main,
        foot: '<script src="/assets/own.js"></script>',
        "assets/own.js": "",
      }),
      async (tab) => {
        await tab.open("/");
        await tab.prefetch("/a/");
        assert.ok(tab.host.asked(/^\/a\/$/).length > 0);
        // Under its driver, WebKit lets no load use what `fetch` has cached.
        if (!await tab.run(() => navigator.vendor.startsWith("Apple"))) {
          tab.host.hold(/^\/a\/$|json$/);
        }
        await tab.click("#a");
        assert.deepEqual([await tab.text("h1"), await tab.documents()], ["A", 2]);
      },
      { headers: { ...more, "cache-control": "max-age=60" } },
    );
  }
}
