import assert from "node:assert/strict";
import { exported, exportErrors } from "../../support/sites.ts";

const site = (matter, settings = "") => ({
  "_data/site.yaml": "url: https://example.com",
  "slinkit.config.js": `import { feed, sitemap } from "slinkit";
    export default (config) => { ${settings}; config.addPlugin(feed); config.addPlugin(sitemap); };`,
  "a.md": `---\ntags: posts\n${matter}\n---\n{{ updated | date: "%FT%R" }}`,
});

const PARIS = 'config.setDateOrder("dmy"); config.setTimeZone("Europe/Paris")';

for (
  const [written, moment] of Object.entries({
    "05.03.2024": "2024-03-04T23:00",
    "5/3/2024 2:30 PM": "2024-03-05T13:30",
    "March 5, 2024": "2024-03-04T23:00",
    "2024/03/05": "2024-03-04T23:00",
    "Tue, 05 Mar 2024 10:00:00 EST": "2024-03-05T15:00",
    "Tue Mar 05 2024 10:00:00 GMT+0100 (Central European Time)": "2024-03-05T09:00",
  })
) {
  Deno.test(`${written} is one moment as date, as updated and in Liquid`, async () => {
    const { files } = await exported(site(`date: ${written}\nupdated: ${written}`, PARIS));
    const iso = `${moment}:00.000Z`;
    assert.match(files["feed.xml"], new RegExp(`<published>${iso}</published>\n<updated>${iso}`));
    assert.match(files["sitemap.xml"], new RegExp(`<lastmod>${iso}`));
    const inParis = new Date(Date.parse(iso) + 3_600_000).toISOString().slice(0, 16);
    assert.equal(files["a/index.html"], `<p>${inParis}</p>\n`);
  });
}

Deno.test("updated may be eight digits, another tool's key, or the site's own form", async () => {
  const own = 'config.addDateParsing((it) => it === "spring" ? "2024-03-05" : undefined)';
  for (const line of ["updated: 20240305", "lastmod: 5 March 2024", "updated: spring"]) {
    const { files } = await exported(site(`date: 2020-01-01\n${line}`, own));
    assert.match(files["sitemap.xml"], /<lastmod>2024-03-05T00/);
  }
});

Deno.test("an updated that could be two days is an error with its line", async () => {
  const errors = await exportErrors({
    ...site(""),
    "a.md": "---\ntags: posts\nupdated: 05.03.2024\n---",
  });
  assert.match(errors, /a\.md:3: `updated`.*day or the month first.*setDateOrder/s);
});

Deno.test("a year below 100 is that year, in TOML, YAML and a date", async () => {
  const { files } = await exported({
    "_data/a.toml": "d = 0001-01-01T00:00:00Z",
    "_data/b.yaml": "d: 0004-02-29",
    "index.liquid":
      '---\ndate: "0079-08-24"\n---\n{{ a.d | json }}{{ b.d | json }}{{ page.date | json }}',
  });
  assert.deepEqual(files["index.html"].match(/[\d-]{10}/g), [
    "0001-01-01",
    "0004-02-29",
    "0079-08-24",
  ]);
});
