import assert from "node:assert/strict";
import { createApp } from "../../../mod.ts";
import { launchChromium } from "../../support/chromium.ts";
import { serve, staticFiles } from "../../support/hosts.ts";
import { exported, openSite } from "../../support/sites.ts";
import { config, render } from "../engines/sites.ts";

const CSS = config(
  'config.addBundle("css"); config.addShortcode("pause", () => new Promise((done) => setTimeout(done, 1, "")));',
);

Deno.test("Sass can be rendered into a bundle, with the site's partials", async () => {
  const html = await render({
    ...CSS,
    "_includes/_colors.scss": "$main: red;",
    "page.njk":
      '{% css %}{% renderTemplate "scss" %}@use "colors"; a { b { color: colors.$main } }' +
      '{% endrenderTemplate %}{% endcss %}<style>{% getBundle "css" %}</style>',
  });
  assert.equal(html, "<style>a b {\n  color: red;\n}</style>");
});

Deno.test("requests for a dynamic page at one time each get their own bundle", async () => {
  const { get } = await openSite({
    ...CSS,
    "_layouts/index.njk":
      '{% pause %}{% css %}layout-{{ request.query.n }}{% endcss %}{% getBundle "css" %}',
    "page.njk":
      "---\ndynamic: true\n---\n{% pause %}{% css %}page-{{ request.query.n }}{% endcss %}",
  });
  const numbers = [1, 2, 3, 4];
  assert.deepEqual(
    await Promise.all(numbers.map((n) => get(`/page/?n=${n}`))),
    numbers.map((n) => `page-${n}\nlayout-${n}`),
  );
});

Deno.test("a render that had to wait for another page's content leaves no code behind", async () => {
  const html = await render({
    ...CSS,
    "post.html": "---\ntags: post\n---\n{% css %}the post's own{% endcss %}text",
    "page.njk": '{% css %}[{{ collections.post[0].content }}]{% endcss %}{% getBundle "css" %}',
  });
  assert.equal(html, "[text]");
});

Deno.test("a macro that was imported without context adds to its page's bundle", async () => {
  const html = await render({
    ...CSS,
    "_includes/card.njk": "{% macro card() %}{% css %}.card{}{% endcss %}{% endmacro %}",
    "page.njk": '{% from "card.njk" import card %}{{ card() }}{{ card() }}{% getBundle "css" %}',
  });
  assert.equal(html, ".card{}");
});

Deno.test("a bundle's file is served for good, and a name that no page makes is not found", async () => {
  const files = { ...CSS, "page.njk": '{% css %}a{}{% endcss %}{% getBundleFileUrl "css" %}' };
  const url = await render(files);
  const { app } = await openSite(files);
  const response = await app.request(url);
  assert.equal(await response.text(), "a{}");
  assert.match(response.headers.get("content-type"), /^text\/css/);
  assert.match(response.headers.get("cache-control"), /immutable/);
  assert.equal((await app.request("/0123456789.css")).status, 404);
});

const page = (name, color, link) => `
<p id="text">${name}</p><a href="/${link}/">Go</a>
<svg><use id="icon" href="#icon-${name}"/></svg>
{% css %}#text { color: ${color} }{% endcss %}
{% css "file" %}#text { --only-${name}: 1 }{% endcss %}
{% js %}(globalThis.ran ??= []).push("inline ${name}");{% endjs %}
{% js "file" %}(globalThis.ran ??= []).push("file ${name}");{% endjs %}
{% svg %}<rect id="icon-${name}" width="7" height="7"/>{% endsvg %}
{% html "head" %}<meta name="only-${name}" content="">{% endhtml %}`;

const VISITED = {
  ...config(
    'for (const name of ["css", "js", "svg", "html"]) config.addBundle(name, { toFileDirectory: "bundle" });',
  ),
  "_layouts/index.njk": `<!doctype html>
<html><head><title>Bundles</title>
{% getBundle "html", "head" %}
<style>{% getBundle "css" %}</style>
<link rel="stylesheet" href="{% getBundleFileUrl "css", "file" %}">
<script src="{% getBundleFileUrl "js", "file" %}"></script>
</head><body>
<svg width="0" height="0"><defs>{% getBundle "svg" %}</defs></svg>
<main data-page="{{ slinkit.page }}">{{ content | safe }}</main>
<script>{% getBundle "js" %}</script>
</body></html>`,
  "a.njk": page("a", "rgb(1, 0, 0)", "b"),
  "b.njk": page("b", "rgb(0, 2, 0)", "bare"),
  "bare.njk": '<p id="text">bare</p><a href="/a/">Go</a>',
};

function shown() {
  const style = getComputedStyle(document.querySelector("#text"));
  return {
    color: style.color,
    sheets: ["a", "b"].filter((name) => style.getPropertyValue(`--only-${name}`)),
    symbols: Array.from(document.querySelectorAll("defs > *"), ({ id }) => id),
    iconWidth: document.querySelector("#icon")?.getBBox().width,
    head: Array.from(document.querySelectorAll("meta[name^=only]"), ({ name }) => name),
  };
}

Deno.test("after a partial visit a page has its own bundles, and none of the last page's", async (t) => {
  await using browser = await launchChromium();
  const hosts = {
    "on the server": async () => createApp((await openSite(VISITED)).site).fetch,
    "on a static host": async () => staticFiles((await exported(VISITED)).output),
  };
  for (const [where, handler] of Object.entries(hosts)) {
    await t.step(where, async () => {
      await using host = serve(await handler());
      await using tab = await browser.newPage();
      // A full load would start the count again.
      await tab.addInitScript(() => {
        globalThis.visits = -1;
        document.addEventListener("slinkit:load", () => globalThis.visits++);
      });
      await tab.goto(`${host.origin}/a/`);
      await tab.waitForFunction(() => globalThis.visits === 0);
      const follow = async (visits) => {
        await tab.click("a");
        await tab.waitForFunction((count) => globalThis.visits === count, visits);
        return await tab.evaluate(shown);
      };
      const own = (name, color) => (
        { color, sheets: [name], symbols: [`icon-${name}`], iconWidth: 7, head: [`only-${name}`] }
      );

      assert.deepEqual(await follow(1), own("b", "rgb(0, 2, 0)"));
      await tab.waitForFunction(() => globalThis.ran.length === 4);
      assert.deepEqual(await tab.evaluate("ran"), ["file a", "inline a", "file b", "inline b"]);
      assert.deepEqual(await follow(2), {
        color: "rgb(0, 0, 0)",
        sheets: [],
        symbols: [],
        iconWidth: undefined,
        head: [],
      });
      assert.deepEqual(await follow(3), own("a", "rgb(1, 0, 0)"));
    });
  }
});
