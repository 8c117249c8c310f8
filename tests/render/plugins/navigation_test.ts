import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { copyFixture, FIXTURES } from "../../oracle/fixtures.ts";
import { exported, exportErrors, openSite, readTree, writeSite } from "../../support/sites.ts";
import { page } from "../../support/pages.ts";

const MOD = new URL("../../../mod.ts", import.meta.url).href;
const plugin = (options) =>
  `import { navigation } from "${MOD}";
  export default (config) => void config.addPlugin(navigation, ${JSON.stringify(options)});`;
const entry = (eleventyNavigation, data) =>
  page({ eleventyNavigation, date: "2020-01-01", ...data });

const BOATS = {
  "boats.md": entry({ key: "Boats", excerpt: "Things that float" }),
  "punts.md": entry({ key: "Punts", parent: "Boats", order: 1 }),
  "canoes.md": entry({ key: "Canoes", parent: "Boats", order: 2, title: "All canoes" }),
};

async function rendered(name, body, files = BOATS) {
  return await (await openSite({ ...files, [`test.${name}`]: body })).get("/test/");
}

for (const name of ["navigation", "navigation_by_hand"]) {
  Deno.test(`the built-in filters write what Eleventy's plugin does for ${name}`, async () => {
    const root = writeSite({ "eleventy.config.js": plugin({}) }, copyFixture({ name }));
    assert.deepEqual((await exported(root)).files, readTree(`${FIXTURES}/${name}.expected`));
  });
}

Deno.test("fromUrls does what the hand-written computed data does", async () => {
  const name = "navigation_by_hand";
  const root = copyFixture({ name });
  rmSync(`${root}/_data/eleventyComputed.js`);
  writeSite({
    "eleventy.config.js": plugin({ fromUrls: true }),
    "_includes/page.njk": readTree(root)["_includes/page.njk"]
      .replace("eleventyNavigation.key", "page.url"),
  }, root);
  assert.deepEqual((await exported(root)).files, readTree(`${FIXTURES}/${name}.expected`));
});

Deno.test("menus, branches and breadcrumbs can be dumped as data", async () => {
  const dump = async (filter) =>
    JSON.parse(
      await rendered("njk", `{{ collections.all | ${filter} | dump | safe }}`),
      (key, value) =>
        /^(pluginType|_isBreadcrumb|order|parent|excerpt)$/.test(key) ? undefined : value,
    );
  const boats = { key: "Boats", url: "/boats/", title: "Boats" };
  const punts = { key: "Punts", parentKey: "Boats", url: "/punts/", title: "Punts" };
  const canoes = { key: "Canoes", parentKey: "Boats", url: "/canoes/", title: "All canoes" };
  const children = [{ ...punts, children: [] }, { ...canoes, children: [] }];
  assert.deepEqual(await dump("eleventyNavigation"), [{ ...boats, children }]);
  assert.deepEqual(await dump('eleventyNavigation("Boats")'), children);
  assert.deepEqual(await dump('eleventyNavigationBreadcrumb("Punts")'), [boats]);
  assert.deepEqual(
    await dump('eleventyNavigationBreadcrumb("Punts", { includeSelf: true })'),
    [boats, punts],
  );
  assert.deepEqual(await dump('eleventyNavigationBreadcrumb("No", { allowMissing: true })'), []);
});

Deno.test("every language can write a menu and breadcrumbs", async () => {
  const call = 'eleventyNavigationBreadcrumb(collections.all, "Punts", { includeSelf: true })';
  const bodies = {
    njk: '{{ collections.all | eleventyNavigationBreadcrumb("Punts", includeSelf=true)' +
      " | eleventyNavigationToHtml | safe }}",
    liquid: '{{ collections.all | eleventyNavigationBreadcrumb: "Punts", includeSelf: true' +
      " | eleventyNavigationToHtml }}",
    pug: `!= eleventyNavigationToHtml(${call})`,
    ejs: `<%- eleventyNavigationToHtml(${call}) %>`,
    hbs: "{{{eleventyNavigationToHtml " +
      '(eleventyNavigationBreadcrumb collections.all "Punts" includeSelf=true)}}}',
    "11ty.mjs": `export default function ({ collections }) {
      return this.eleventyNavigationToHtml(this.${call});
    }`,
  };
  for (const [name, body] of Object.entries(bodies)) {
    assert.equal(
      await rendered(name, body),
      '<ul><li><a href="/boats/">Boats</a></li>\n<li><a href="/punts/">Punts</a></li></ul>',
      name,
    );
  }
  const menu = "{{{eleventyNavigationToMarkdown (eleventyNavigation collections.all)}}}";
  assert.match(await rendered("hbs", menu), /^\* \[Boats\].*\n {2}\* \[Punts\]/);
});

Deno.test("a template can write its own menu, to any depth, and mark the current page", async () => {
  const body = page(
    { eleventyNavigation: { key: "Poles", parent: "Punts" } },
    `{% macro line(entry) %}{{ entry.title }}{% if entry.url == page.url %}*{% endif %}` +
      `@{{ entry.url | url }}{% if entry.children.length %}(` +
      `{% for child in entry.children %}{{ line(child) }};{% endfor %}){% endif %}{% endmacro %}` +
      "{% for entry in collections.all | eleventyNavigation %}{{ line(entry) }}{% endfor %}",
  );
  assert.equal(
    await rendered("njk", body),
    "Boats@/boats/(Punts@/punts/(Poles*@/test/;);All canoes@/canoes/;)",
  );
});

Deno.test("an entry with no order counts as 0, and an external one makes no page", async () => {
  const { get, site } = await openSite({
    "a.md": entry({ key: "After", order: 1 }),
    "b.md": entry({ key: "Away", url: "https://example.com/" }, { permalink: false }),
    "c.md": entry({ key: "Before", order: -1 }),
    "index.njk": "{{ collections.all | eleventyNavigation | eleventyNavigationToMarkdown }}",
  });
  assert.equal(await get("/"), "* [Before](/c/)\n* [Away](https://example.com/)\n* [After](/a/)\n");
  assert.ok(!site.routes.has("b/index.html"));
});

Deno.test("titles, excerpts, URLs and classes stay text in HTML and in Markdown", async () => {
  const files = {
    "a.md": entry({ key: "<b>[Q&A]*", excerpt: "</li>\n# x", url: '/a b)"><i>' }),
  };
  const menu = "collections.all | eleventyNavigation";
  const options = `({ showExcerpt: true, anchorClass: '">' })`;
  assert.equal(
    await rendered("njk", `{{ ${menu} | eleventyNavigationToHtml${options} | safe }}`, files),
    '<ul><li><a href="/a b)&quot;&gt;&lt;i&gt;" class="&quot;&gt;">&lt;b&gt;[Q&amp;A]*</a>' +
      ": &lt;/li&gt;\n# x</li></ul>",
  );
  assert.equal(
    await rendered("md", `{{ ${menu} | eleventyNavigationToMarkdown: showExcerpt: true }}`, files),
    '<ul>\n<li><a href="/a%20b)%22%3E%3Ci%3E">&lt;b&gt;[Q&amp;A]*</a>: &lt;/li&gt; # x</li>\n</ul>\n',
  );
});

Deno.test("fromUrls has several roots, skips gaps, and leaves out what is no HTML page", async () => {
  const files = {
    "en/index.md": page({ title: "English", date: "2020-01-01" }),
    "en/deep/down.md": page({ eleventyNavigation: { key: "Down" } }),
    "en/secret.md": page({ eleventyNavigation: false }),
    "de/index.md": page({ title: "Deutsch", date: "2020-01-02" }),
    "de/feed.njk": page({ permalink: "/de/feed.xml" }),
    "404.md": page({ permalink: "404.html" }),
    "menu.njk": page(
      { permalink: "menu.txt" },
      "{{ collections.all | eleventyNavigation | eleventyNavigationToMarkdown }}" +
        "{{ collections.all | eleventyNavigationBreadcrumb('/en/deep/down/') | join('', 'title') }}",
    ),
  };
  const menu = async (fromUrls, more) =>
    await (await openSite({ ...files, ...more, "slinkit.config.mjs": plugin({ fromUrls }) }))
      .get("/menu.txt");
  const roots = "* [English](/en/)\n  * [Down](/en/deep/down/)\n* [Deutsch](/de/)\n";
  assert.equal(await menu(true), `${roots}English`);
  const home = { "index.md": page({ title: "Home", date: "2019-01-01" }) };
  assert.equal(await menu(["/en/", "/de/"], home), `* [Home](/)\n${roots}English`);
  assert.match(await menu(true, home), /^\* \[Home\].*\n {2}\* \[English\][^]*HomeEnglish$/);
});

Deno.test("hand-written computed data can give several roots", async () => {
  const { get } = await openSite({
    "_data/eleventyComputed.mjs": `import { posix } from "node:path";
      export default { eleventyNavigation: {
        key: (data) => data.eleventyNavigation.key || data.page.url,
        parent(data) {
          if (Object.keys(data).length === 0) return;
          const folder = posix.dirname(data.page.url);
          return data.eleventyNavigation.parent || (folder === "/" ? undefined : folder + "/");
        },
        title: (data) => data.eleventyNavigation.title || data.title,
      } };`,
    "en/index.md": page({ title: "English", date: "2020-01-01" }),
    "de/index.md": page({ title: "Deutsch", date: "2020-01-02" }),
    "de/karte.njk": page(
      { title: "Karte" },
      "{{ collections.all | eleventyNavigation | eleventyNavigationToMarkdown }}",
    ),
  });
  assert.equal(
    await get("/de/karte/"),
    "* [English](/en/)\n* [Deutsch](/de/)\n  * [Karte](/de/karte/)\n",
  );
});

Deno.test("the tree is built once, yet a page's changes to its entries reach no other", async () => {
  const meddles = `export default function ({ collections }) {
    const [top] = this.eleventyNavigation(collections.all);
    top.title += "!";
    return top.title + top.children.shift().key;
  }`;
  const { get, site } = await openSite({ ...BOATS, "a.11ty.mjs": meddles, "b.11ty.mjs": meddles });
  const { data } = site.routes.get("canoes/index.html").page;
  const { eleventyNavigation } = data;
  let reads = 0;
  Object.defineProperty(data, "eleventyNavigation", { get: () => (reads++, eleventyNavigation) });
  assert.equal(await get("/a/"), "Boats!Punts");
  const afterFirst = reads;
  assert.equal(await get("/b/"), "Boats!Punts");
  assert.ok(afterFirst > 0 && reads === afterFirst);
});

const FAULTS = {
  "a cycle": [
    { "a.md": entry({ key: "A", parent: "B" }), "b.md": entry({ key: "B", parent: "A" }) },
    "eleventyNavigation",
    /inside each other: "A" \(.\/a.md\) → "B" \(.\/b.md\) → "A"/,
  ],
  "an entry that is its own parent": [
    { "a.md": entry({ key: "A", parent: "A" }) },
    'eleventyNavigationBreadcrumb("A")',
    /"A" \(.\/a.md\) → "A"/,
  ],
  "a missing breadcrumb": [
    {},
    'eleventyNavigationBreadcrumb("No")',
    /no entry "No"[^]*allowMissing/,
  ],
  "a collection in place of entries": [{}, "eleventyNavigationToHtml", /needs entries/],
};

for (const [fault, [files, filter, expected]] of Object.entries(FAULTS)) {
  Deno.test(`navigation with ${fault} is reported where it is used`, async () => {
    const report = await exportErrors({
      ...files,
      "menu.njk": `\n{{ collections.all | ${filter} }}`,
    });
    assert.match(report, /^menu.njk:2/);
    assert.match(report, expected);
  });
}
