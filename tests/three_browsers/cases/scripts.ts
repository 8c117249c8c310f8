import assert from "node:assert/strict";
import { site } from "../suite.ts";

const CSP = { "content-security-policy": "default-src 'self'; img-src data:" };

/** Cases 47 and 49: tags that are marked `each` or `once`, and tags in new markup. */
export function scriptCases(test) {
  const copyButtons = site({
    a: "<pre>code</pre>",
    b: "<pre>more</pre>",
    nav: '<button id="toggle">Menu</button>',
    foot: '<script src="/assets/copy.js" data-slinkit="each"></script>',
    "assets/copy.js": `const blocks = document.querySelectorAll("pre");
      blocks.forEach((it) => it.insertAdjacentHTML("beforebegin", "<button>Copy</button>"));
      function countBlocks() { return blocks.length }
      document.querySelector("#toggle").addEventListener("click", () => log.push("toggle"));`,
  });
  for (const [name, headers] of [["", {}], [", under a strict CSP", CSP]]) {
    test(
      `47: a layout's each script runs on every visit, with its const${name}`,
      copyButtons,
      async (tab) => {
        await tab.open("/");
        for (const link of ["#a", "#b", "#a"]) {
          await tab.click(link);
          assert.equal(await tab.run(() => $$("main button").length), 1);
        }
        await tab.press("#toggle");
        assert.deepEqual(await tab.log(), ["toggle"]);
        if (headers !== CSP) assert.equal(await tab.run(() => countBlocks()), 1);
        assert.equal(await tab.documents(), 1);
      },
      { headers },
    );
  }

  const listening = (name) =>
    `const ${name} = document.title;
    document.addEventListener("DOMContentLoaded", () => {
      log.push("ready ${name} " + ${name});
      document.querySelector("#toggle").addEventListener("click", () => log.push("${name}"));
    });
    addEventListener("load", () => log.push("load ${name}"));`;
  test(
    "47: each works for every kind of tag, in a fresh load's order",
    site({
      head: `<script data-slinkit="once">${listening("single")}</script>
      <script data-slinkit="each" type="module">${listening("inlineModule")}</script>
      <script data-slinkit="each" type="module" src="/assets/module.js"></script>
      <script data-slinkit="each" defer src="/assets/deferred.js"></script>`,
      nav: '<button id="toggle">Menu</button>',
      foot: `<script data-slinkit="each">${
        listening("inline")
      } onload = () => log.push("onload")</script>`,
      "assets/module.js": listening("external"),
      "assets/deferred.js": listening("deferred"),
    }),
    async (tab) => {
      const names = ["inline", "inlineModule", "external", "deferred"];
      await tab.open("/");
      await tab.until(() => log.includes("onload"));
      await tab.log();
      for (const [link, title] of [["#a", "A"], ["#b", "B"]]) {
        await tab.click(link);
        assert.deepEqual(await tab.log(), [
          ...names.map((it) => `ready ${it} ${title}`),
          ...names.map((it) => `load ${it}`),
          "onload",
        ]);
        await tab.press("#toggle");
        assert.deepEqual(await tab.log(), ["single", ...names]);
      }
    },
  );

  test(
    "47: what an each script asks of a once library stays",
    site({
      head: '<script src="/assets/library.js" data-slinkit="once"></script>',
      nav: '<button id="toggle">Menu</button>',
      foot: '<script data-slinkit="each">enhance($("#toggle"))</script>',
      "assets/library.js": `function enhance(it) {
      if (!it.isDone) it.addEventListener("click", () => log.push("library"));
      it.isDone = true;
    }`,
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#a");
      await tab.press("#toggle");
      assert.deepEqual(await tab.log(), ["library"]);
    },
  );

  test(
    "47: one page's each module runs on its second visit too",
    site({
      head:
        `{% if title == "A" %}<script type="module" src="/assets/gallery.js" data-slinkit="each"></script>{% endif %}`,
      a: '<p id="out">dead</p>',
      "assets/gallery.js": `customElements.define("x-gallery", class extends HTMLElement {});
  document.querySelector("#out").textContent = "ready";`,
    }),
    async (tab) => {
      await tab.open("/");
      for (const link of ["#a", "#b", "#a"]) await tab.click(link);
      assert.equal(await tab.text("#out"), "ready");
    },
  );

  test(
    "47: a widget in a footer that is reset shows the new page's thread alone",
    site({
      foot:
        '<footer data-slinkit="reset"><script async src="/assets/embed.js" data-slinkit="each"></script></footer>',
      "assets/embed.js":
        `document.currentScript.insertAdjacentHTML("afterend", "<p>" + location.pathname);
      document.currentScript.remove();`,
    }),
    async (tab) => {
      await tab.open("/");
      for (const [link, path] of [["#a", "/a/"], ["#b", "/b/"]]) {
        await tab.click(link);
        await tab.until((it) => $("footer").innerText.trim() === it, path);
      }
    },
  );

  test(
    "47: listeners work on a page that has turned stack traces off",
    site({
      head: '<script data-slinkit="once">Error.stackTraceLimit = 0</script>',
      nav: '<button id="toggle">Menu</button>',
      foot:
        '<script data-slinkit="each">toggle.addEventListener("click", () => log.push("toggle"))</script>',
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#a");
      await tab.press("#toggle");
      assert.deepEqual(await tab.log(), ["toggle"]);
    },
  );

  const box = `<script data-slinkit="once">
    let isStyled;
    log.push("defined");
    customElements.define("x-box", class extends HTMLElement { connectedCallback() {
      if (!isStyled) this.insertAdjacentHTML("afterend", "<style>x-box{display:block;height:300px}</style>");
      isStyled = true;
    } });</script><x-box></x-box>`;
  for (const first of ["/", "/a/"]) {
    test(
      `47: a once script never runs again, and its styles stay, from ${first}`,
      site({
        a: `${box}<style>h1 { order: 7 }</style>`,
        b: box,
      }),
      async (tab) => {
        await tab.open(first);
        if (first === "/") await tab.click("#a");
        await tab.click("#b");
        assert.deepEqual(await tab.log(), ["defined"]);
        assert.equal(await tab.run(() => $("x-box").offsetHeight), 300);
        assert.equal(await tab.run(() => getComputedStyle($("h1")).order), "0");
      },
    );
  }

  test(
    "49: a script in a template runs when the template is used",
    site({
      a: `<template id="t"><script src="/assets/widget.js"></script></template>
      <button id="go" onclick="t.replaceWith(t.content)">Load</button>`,
      "assets/widget.js": 'log.push("ran")',
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#a");
      assert.deepEqual(await tab.log(), []);
      await tab.press("#go");
      await tab.until(() => `${log}` === "ran");
    },
  );

  test(
    "49: a ?v= that differs doesn't make a script new, and another query does",
    site({
      head:
        `<script src="/assets/site.js?v={{ title }}"></script><script src="/assets/embed.js?id={{ title }}"></script>`,
      "assets/site.js": 'const key = "theme"; log.push("site")',
      "assets/embed.js": 'log.push("embed")',
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#a");
      assert.deepEqual(await tab.log(), ["site", "embed", "embed"]);
    },
  );

  test(
    "49: a page with another import map is loaded",
    site({
      head:
        `{% if title == "A" %}<script type="importmap">{"imports":{"word":"/assets/word.js"}}</script>{% endif %}`,
      a: '<p id="out">unset</p><script type="module">import word from "word"; out.textContent = word</script>',
      "assets/word.js": 'export default "mapped";',
    }),
    async (tab) => {
      await tab.open("/");
      await tab.click("#a");
      assert.deepEqual([await tab.text("#out"), await tab.documents()], ["mapped", 2]);
    },
  );
}
