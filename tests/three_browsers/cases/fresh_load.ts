import assert from "node:assert/strict";
import { fromNpm, site } from "../suite.ts";

/** Cases 50 to 53: what a fresh load would have done. */
export function freshLoadCases(test) {
  test(
    "50: a visit closes dialogs and popovers, and resets only what is marked",
    site({
      head: '<script src="/assets/menu.js" defer></script>',
      nav:
        `<dialog id="modal"><a id="inside" href="/a/">A</a></dialog><div id="pop" popover>Pop</div>
      <dialog id="notice" open style="top:400px">Sent open</dialog>
      <div id="menu" data-slinkit="reset" class="menu"><details id="drop"></details><input id="tick" type="checkbox">
        <button id="toggle" aria-expanded="false">Open</button></div>
      <details id="sidebar"></details><input id="theme" type="checkbox">`,
      "assets/menu.js": `toggle.addEventListener("click", () => {
      menu.classList.add("open");
      menu.append("Added");
      toggle.ariaExpanded = "true";
      toggle.textContent = "Close";
    })`,
    }),
    async (tab) => {
      const state =
        () => [menu.outerHTML, tick.checked, $$(":modal,:popover-open").length, notice.open];
      await tab.open("/");
      const fresh = await tab.run(state);
      for (const leave of [() => tab.click("#inside"), tab.back]) {
        await tab.press("#toggle");
        assert.equal(await tab.text("#toggle"), "Close");
        await tab.run(() => {
          drop.open =
            sidebar.open =
            tick.checked =
            theme.checked =
              true;
          modal.showModal();
          pop.showPopover();
        });
        await leave();
        assert.deepEqual(await tab.run(state), fresh);
        assert.deepEqual(await tab.run(() => [sidebar.open, theme.checked]), [true, true]);
      }
    },
  );

  const locking = site({ nav: '<input id="tick" type="checkbox">' });
  locking["_layouts/index.njk"] = locking["_layouts/index.njk"].replace(
    "<body>",
    '<body class="sent" data-slinkit="reset">',
  );
  test(
    "50: a body that is reset loses the class with which a menu locked it",
    locking,
    async (tab) => {
      await tab.open("/");
      for (const link of ["#a", "#b"]) {
        await tab.run(() => document.body.classList.add("locked"));
        await tab.press("#tick");
        await tab.click(link);
        assert.deepEqual(
          await tab.run(() => [document.body.className, tick.checked, $$("main").length]),
          ["sent", false, 1],
        );
      }
    },
  );

  test(
    "50: :target follows the URL, on Back and Forward too",
    site({
      nav: ' <a id="open" href="#menu">Menu</a><div id="menu"></div>',
      b: '<p id="part">Part</p>',
    }),
    async (tab) => {
      const place = () =>
        tab.run(() => [location.href.slice(location.origin.length), $(":target")?.id]);
      await tab.open("/");
      await tab.press("#open");
      await tab.until(() => $(":target"));
      const steps = [
        [() => tab.click("#a"), "/a/", null],
        [() => tab.visit("/b/#part"), "/b/#part", "part"],
        [tab.back, "/a/", null],
        [tab.back, "/#menu", "menu"],
        [tab.forward, "/a/", null],
        [tab.forward, "/b/#part", "part"],
      ];
      for (const [step, ...expected] of steps) {
        await step();
        assert.deepEqual(await place(), expected);
      }
      assert.equal(await tab.documents(), 1);
    },
  );

  test(
    "51: Back and Forward bring back what was typed and ticked, but no secret",
    site({
      a: `<form><textarea name="text"></textarea><input type="checkbox" name="tick">
      <input type="radio" name="r" checked><input type="radio" name="r">
      <select name="pick"><option>1<option>2</select>
      <input type="password"><input autocomplete="off"></form><form autocomplete="off"><input></form>`,
    }),
    async (tab) => {
      const values = () =>
        tab.run(() =>
          $$("main :is(textarea,input,select)").map((it) =>
            it.value === "on" ? it.checked : it.value
          )
        );
      await tab.open("/");
      await tab.click("#a");
      const blank = await values();
      await tab.run(() => {
        for (
          const it of $$("main :is(textarea,input,select)")
        ) it[it.value === "on" ? "checked" : "value"] = "2";
      });
      const kept = ["2", true, false, true, "2", "", "", ""];
      await tab.click("#b");
      await tab.click("#a");
      assert.deepEqual(await values(), blank);
      await tab.back();
      await tab.back();
      assert.deepEqual(await values(), kept);
      await tab.back();
      await tab.forward();
      assert.deepEqual(await values(), kept);
      await tab.click("#a");
      assert.deepEqual(await values(), blank);
    },
  );

  test(
    "52: the title is the new page's by the time of pushState",
    site({
      head: `<script>const push = history.pushState;
      history.pushState = function (...given) {
        push.apply(this, given);
        log.push(location.pathname + "=" + document.title);
      }</script>`,
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#a");
      await tab.click("#b");
      assert.deepEqual(await tab.log(), ["/a/=A", "/b/=B"]);
      await tab.run(() => document.title = "Set");
      assert.equal(await tab.text("title"), "Set");
    },
  );

  test(
    "53: a text fragment scrolls to its text",
    site({
      nav: ' <a id="deep" href="/a/#:~:text=needle">Deep</a>',
      a: '<div style="height:3000px"></div><p>a needle here</p><div style="height:3000px"></div>',
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#deep");
      await tab.until(() => scrollY > 2000);
    },
  );

  for (
    const warning of ["event.preventDefault()", 'event.returnValue = "Unsaved"', 'return "Unsaved"']
  ) {
    test(
      `53: a page that warns with ${warning} is left to the browser`,
      site({
        // The browser's own question is not to be asked: no driver can answer it in time.
        a: `<script>onbeforeunload = (event) => {
        if (event.isTrusted) sessionStorage.asked = "yes";
        else if (globalThis.isDirty) { ${warning} }
      }</script>`,
      }),
      async (tab) => {
        await tab.open("/a/");
        await tab.click("#b");
        await tab.click("#a");
        assert.deepEqual([await tab.stored("asked"), await tab.documents()], ["", 1]);
        await tab.run(() => globalThis.isDirty = true);
        await tab.click("#b");
        assert.deepEqual([await tab.stored("asked"), await tab.documents()], ["yes", 2]);
      },
    );
  }

  test(
    "53: with a service worker, an offline click doesn't wait for the network",
    site({
      head: '<script>navigator.serviceWorker.register("/sw.js")</script>',
      "sw.njk": `---\npermalink: /sw.js\nlayout: false\n---
      oninstall = (event) => event.waitUntil(caches.open("v").then((it) => it.add("/a/")));
      onactivate = (event) => event.waitUntil(clients.claim());
      onfetch = (event) => event.respondWith(event.request.url.includes(".json")
        ? Response.error()
        : caches.match(event.request).then((it) => it ?? fetch(event.request)));`,
    }),
    async (tab) => {
      await tab.open("/");
      await tab.until(() => !!navigator.serviceWorker.controller);
      tab.host.hold(/^\/a\/$/);
      await tab.run(() => {
        Object.defineProperty(navigator, "onLine", { value: false });
        // No time-out may come to the rescue.
        globalThis.setTimeout = () => {};
      });
      await tab.click("#a");
      assert.equal(await tab.text("h1"), "A");
    },
  );

  test(
    "53: a font is fetched once, though the inline sheet around it differs",
    site({
      head:
        `<style>@font-face { font-family: L; src: url(/assets/f.woff2) } nav { font: 30px L, monospace }
      h1 { order: {{ title | length }} } .{{ title }} { top: 0 }</style>`,
      "assets/f.woff2": fromNpm("katex/dist/fonts/KaTeX_Main-Regular.woff2"),
    }),
    async (tab) => {
      const look = () =>
        tab.run(
          async () => (await document.fonts.ready,
            [$("#home").offsetWidth, getComputedStyle($("h1")).order]),
        );
      await tab.open("/");
      await tab.until(() => [...document.fonts][0].status === "loaded");
      const [width] = await look();
      for (const [link, order] of [["#a", "1"], ["#b", "1"], ["#home", "4"]]) {
        await tab.click(link);
        assert.deepEqual(await look(), [width, order]);
      }
      assert.equal(tab.host.asked(/woff2/).length, 1);
      assert.equal(await tab.run(() => $$("style").length), 2);
    },
    { headers: { "cache-control": "no-store" } },
  );
}
