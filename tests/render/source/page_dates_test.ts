import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { slinkit } from "../../support/cli.ts";
import { exportErrors, openSite, readTree, writeSite } from "../../support/sites.ts";

const config = (body) => ({ "slinkit.config.js": `export default (config) => { ${body} };` });
const dated = (date, text = "{{ page.date.toISOString() }}") => `---\ndate: ${date}\n---\n${text}`;

/** The moment that each `date` gives. */
async function moments(dates, files = {}) {
  const pages = dates.map((date, index) => [`p${index}.njk`, dated(date)]);
  const { get } = await openSite({ ...files, ...Object.fromEntries(pages) });
  return Promise.all(dates.map((_, index) => get(`/p${index}/`)));
}

const DAY = [
  ["2018-10-30", '"2018-10-30"', "20181030", '"2018-W44-2"', '"2018-303"', "2018/10/30"],
  ["10/30/2018", "30/10/2018", "30.10.2018", "30. 10. 2018", "30-Oct-2018", "October 30, 2018"],
  ["30 October 2018", "oct. 30th 2018", "Tuesday, October 30, 2018"],
].flat();

Deno.test("a day may be written in any usual form", async () => {
  assert.deepEqual(await moments(DAY), DAY.map(() => "2018-10-30T00:00:00.000Z"));
});

Deno.test("a time and an offset may follow it", async () => {
  const times = [
    ["2018-10-30T14:05:00Z", "2018-10-30 14:05", "2018-10-30T14:05", "2018-10-30T15:05:00+01:00"],
    ["2018-10-30 09:05:00 -0500", "10/30/2018 2:05 PM", "October 30, 2018 at 2:05pm"],
    ["Tue, 30 Oct 2018 14:05:00 GMT", '"20181030T193500+0530"', "2018-10-30 19:35 +0530"],
  ].flat();
  assert.deepEqual(await moments(times), times.map(() => "2018-10-30T14:05:00.000Z"));
});

Deno.test("03/04/2018 needs a configured order", async () => {
  assert.match(
    await exportErrors({ "a.md": "---\ntitle: A\ndate: 03/04/2018\n---\n" }),
    /^a\.md:3: "03\/04\/2018" could .*\n.*2018-04-03 or 2018-03-04.*setDateOrder/,
  );
  const dayOf = async (order) =>
    (await moments(["03/04/2018"], config(`config.setDateOrder("${order}")`)))[0].slice(0, 10);
  assert.deepEqual([await dayOf("dmy"), await dayOf("mdy")], ["2018-04-03", "2018-03-04"]);
  assert.deepEqual(await moments(["04/04/2018"]), ["2018-04-04T00:00:00.000Z"]);
});

Deno.test("what is no date is never read as one", async () => {
  const wrong = ["2018-02-30", "2018-30-10", "2018-10-30 25:00:00", "31/31/2018", "10/30/18"];
  for (const date of [...wrong, "2018", "soon", "Smarch 1, 2018", "true", "[1]"]) {
    assert.match(await exportErrors({ "a.md": dated(date, "") }), /^a\.md:2\b.*\n {2}\w/, date);
  }
  assert.match(await exportErrors({ "2018-13-01-a.md": "" }), /^2018-13-01-a\.md: .*not a date/);
  assert.match(
    await exportErrors({ "a.md": "", "a.json": '{\n  "date": "soon"\n}' }),
    /"soon" is not a date/,
  );
  await assert.rejects(openSite(config("config.setTimeZone('Mars')")), /"Mars" is not a time zone/);
});

Deno.test("a date can come from the file's name, its history, or the site's parser", async () => {
  const text = "{{ page.date.toISOString() }}";
  const root = writeSite({
    ...config(`config.addDateParsing((value) => {
      if (value === "epoch") return new Date(0);
      if (value === "luxon") return { toJSDate: () => new Date(1000) };
      if (value === "text") return "2001-02-03";
    })`),
    "2018-10-30-named.njk": text,
    "none.njk": text,
    "modified.njk": dated("Last Modified"),
    "created.njk": dated("Created"),
    "first.njk": dated("git Created"),
    "last.njk": dated("git Last Modified"),
    ...Object.fromEntries(["epoch", "luxon", "text"].map((it) => [`${it}.njk`, dated(it)])),
  });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], {
      cwd: root,
    });
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--message=Add", "--date=2010-01-01T00:00:00Z");
  writeSite({
    "first.njk": dated("git Created", `${text}{# again #}`),
    "last.njk": dated("git Last Modified", `${text}{# again #}`),
  }, root);
  git("commit", "--all", "--message=Edit", "--date=2011-01-01T00:00:00Z");

  const { get } = await openSite(root);
  const stamp = (name, time) => new Date(statSync(join(root, `${name}.njk`))[time]).toISOString();
  const expected = {
    "2018-10-30-named": "2018-10-30T00:00:00.000Z",
    none: stamp("none", "birthtimeMs"),
    created: stamp("created", "birthtimeMs"),
    modified: stamp("modified", "mtimeMs"),
    first: "2010-01-01T00:00:00.000Z",
    last: "2011-01-01T00:00:00.000Z",
    epoch: "1970-01-01T00:00:00.000Z",
    luxon: "1970-01-01T00:00:01.000Z",
    text: "2001-02-03T00:00:00.000Z",
  };
  for (const name in expected) assert.equal(await get(`/${name}/`), expected[name], name);
});

Deno.test("a site's time zone places the dates that have no offset", async () => {
  const dates = ["2018-10-30", "2018-12-30", "2018-10-30 10:00:00", "2018-10-30T10:00:00Z"];
  assert.deepEqual(await moments(dates, config("config.setTimeZone('America/New_York')")), [
    "2018-10-30T04:00:00.000Z",
    "2018-12-30T05:00:00.000Z",
    "2018-10-30T14:00:00.000Z",
    "2018-10-30T10:00:00.000Z",
  ]);
});

Deno.test("a date shows as the day that was written, whatever the machine's zone", async () => {
  const shown = "{{ page.date | date: '%Y-%m-%d %H' }}";
  const files = {
    ...Object.fromEntries(DAY.map((date, index) => [`p${index}.liquid`, dated(date, shown)])),
    "2018-10-30-named.liquid": shown,
    "own.liquid": dated("October 30, 2018", "{{ date | date: '%Y-%m-%d %H' }}"),
    "yaml.liquid": "{{ y.day | date: '%Y-%m-%d %H' }}",
    "toml.liquid": "{{ t.day | date: '%Y-%m-%d %H' }}",
    "dots.liquid": "{{ '30.10.2018' | date: '%Y-%m-%d %H' }}",
    "json.liquid": "{{ j.day | date: '%Y-%m-%d %H' }}",
    "script.11ty.js": `export const data = { date: "2018-10-30" };
      export const render = ({ page }) => \`2018-10-\${page.date.getDate()} 0\${page.date.getHours()}\`;`,
    "_data/y.yaml": "day: 2018-10-30",
    "_data/t.toml": "day = 2018-10-30",
    "_data/j.json": '{ "day": "2018-10-30" }',
  };
  const zones = [[undefined, "America/Los_Angeles"], ["Asia/Tokyo", "America/Los_Angeles"]];
  for (const [zone, TZ] of [...zones, ["America/New_York", "Pacific/Auckland"]]) {
    const cwd = writeSite({ ...files, ...zone && config(`config.setTimeZone("${zone}")`) });
    assert.equal((await slinkit(["export"], { cwd, env: { TZ } })).stderr, "");
    const pages = Object.entries(readTree(join(cwd, "_site"))).filter(([it]) => it.includes("/"));
    assert.equal(pages.length, DAY.length + 7);
    assert.deepEqual(pages.filter(([, text]) => text !== "2018-10-30 00"), [], `${zone} on ${TZ}`);
  }
});
