/** A browser tab, with what a reader does in it and what a test may ask of it. */

import assert from "node:assert/strict";
import { mayLeave } from "../support/chromium.ts";
import { until } from "../support/until.ts";

const PATIENCE = 30_000;

/** Runs in each document before its own scripts. A site's scripts write to `log`. */
export function instrument(withoutViewTransitions) {
  if (globalThis !== top) return;
  if (withoutViewTransitions) delete Document.prototype.startViewTransition;
  globalThis.log = [];
  globalThis.$ = (selector) => document.querySelector(selector);
  globalThis.$$ = (selector) => [...document.querySelectorAll(selector)];
  globalThis.frames2 = () =>
    new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  globalThis.follow = (href, attributes = {}) => {
    const link = document.createElement("a");
    for (const entry of Object.entries({ href, ...attributes })) {
      link.setAttribute(...entry);
    }
    document.documentElement.append(link);
    link.click();
    link.remove();
  };
  globalThis.shell = () => import($("script[src*='/shell.']").src);
  document.addEventListener("slinkit:before-visit", () => globalThis.loaded = undefined);
  document.addEventListener("slinkit:load", ({ detail }) => {
    globalThis.loaded = new URL(detail.url).pathname;
    console.debug("slinkit:load");
  });
}

/** What a visit and a fresh load must agree on. Attributes and classes have no order. */
export function describePage() {
  // The pointer rests on a link, and the shell's own tags for that prefetch have yet to go.
  if ($(`head > link[rel$=preload][href^="${location.origin}"]`)) return undefined;
  const describe = (node) => {
    if (!node.attributes) {
      return node.data.trim() && `${node.nodeName} ${node.data.trim()}`;
    }
    // A full load's manifest starts with members that say how to read that response again.
    if (node.id === "slinkit") return node.text.slice(node.text.indexOf('"build"'));
    const attributes = [...node.attributes]
      .filter(({ name }) => name !== "tabindex" || node !== document.activeElement)
      .map(({ name, value }) => `${name}=${name === "class" ? [...node.classList].sort() : value}`);
    const children = node.matches("html > [aria-live]")
      ? []
      : [...(node.content?.nodeType ? node.content : node).childNodes];
    return [
      `<${node.localName} ${attributes.sort().join(" ")}>`,
      children.map(describe),
      "</>",
    ];
  };
  return {
    title: document.title,
    // WebKit lists the shell's constructed sheet too.
    sheets: [...document.styleSheets].filter((it) => it.ownerNode).map((it) =>
      it.href ?? it.ownerNode.textContent
    ),
    dom: describe(document.documentElement).flat(Infinity).filter(Boolean),
  };
}

/** Opens a blank tab for a host. Hold it with `await using`. */
export async function openTab(context, { host, mode }) {
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE);
  await page.addInitScript(instrument, mode === "fallback");
  const errors = [];
  const counts = { loads: 0, documents: 0 };
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("console", (message) => {
    if (message.type() === "error") {
      errors.push(`${message.text()} ${message.location().url}`);
    }
    if (message.text() === "slinkit:load") counts.loads++;
  });
  page.on("request", (request) => {
    if (request.isNavigationRequest() && !request.frame().parentFrame()) {
      counts.documents++;
    }
  });

  /** Does something, and waits for the page view that follows. */
  async function viewing(action) {
    const before = counts.loads;
    await action();
    await until(() => counts.loads > before, PATIENCE);
  }

  /** Runs code in the page. Playwright itself would wait for ever for code that never returns. */
  function run(code, argument, limit = 4 * PATIENCE) {
    const { promise: late, reject } = Promise.withResolvers();
    const timer = setTimeout(() => reject(new Error(`Never returned: ${code}`)), limit);
    return Promise.race([page.evaluate(code, argument), late]).finally(() => clearTimeout(timer));
  }
  const tab = {
    page,
    host,
    mode,
    errors,
    counts,
    viewing,
    run,
    /** Starts code that may end its document, and so never answer. */
    start: (code, argument) => void page.evaluate(code, argument).catch(() => {}),
    open: (path) => viewing(() => page.goto(host.origin + path)),
    click: (selector) => viewing(() => page.click(selector)),
    /** Clicks a link without hovering over it, or scrolling to it. */
    follow: (href, attributes) => mayLeave(run((it) => follow(...it), [href, attributes])),
    visit: (href, attributes) => viewing(() => tab.follow(href, attributes)),
    back: () => viewing(() => mayLeave(run(() => history.back()))),
    forward: () => viewing(() => mayLeave(run(() => history.forward()))),
    prefetch: (href) => run(async (it) => (await shell()).prefetch(it), href),
    /** Waits for a condition in the page, across real navigations too. */
    until: (code, argument) =>
      until(() => run(code, argument, PATIENCE / 10).catch(() => false), PATIENCE),
    path: () => run(() => location.href.slice(location.origin.length)),
    text: (selector) => run((it) => $(it).textContent.trim(), selector),
    log: () => run(() => log.splice(0)),
    describe: () => until(() => run(describePage), PATIENCE),
    /** What another tab shows for a path. */
    async fresh(path) {
      await using other = await openTab(context, { host, mode });
      await other.open(path);
      await page.bringToFront();
      return await other.describe();
    },
    async assertFresh() {
      assert.deepEqual(await tab.describe(), await tab.fresh(await tab.path()));
    },
    [Symbol.asyncDispose]: () => page.close(),
  };
  return tab;
}
