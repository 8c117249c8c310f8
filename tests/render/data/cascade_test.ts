import assert from "node:assert/strict";
import { types } from "node:util";
import { siteOf } from "../../../render/load_site.ts";
import { openProject } from "../../../render/project.ts";
import { createCopier, deepCopy } from "../../../render/data/clone.ts";
import { seeded } from "../../support/random.ts";
import { exportErrors, openSite, writeSite } from "../../support/sites.ts";
import { config, eleventyConfig, page } from "../../support/pages.ts";

Deno.test("a data format may have several extensions, and its parser is told the path", async () => {
  const { get } = await openSite({
    ...eleventyConfig(`
      config.addDataExtension("csv, tsv", (text, path) => ({ cells: text.split(/[,\\t]/), path }));
      config.addDataExtension("geojson", JSON.parse);
      config.addDataExtension("old", { encoding: "latin1", parser: (text) => text });`),
    "_data/a.csv": "1,2",
    "_data/b.tsv": "3\t4",
    "_data/map.geojson": '{ "type": "Point" }',
    "_data/word.old": new Uint8Array([0x63, 0x61, 0x66, 0xe9]),
    "index.njk": "{{ a.cells }} {{ b.cells }} {{ b.path }} {{ map.type }} {{ word }}",
  });
  assert.equal(await get("/"), "1,2 3,4 ./_data/b.tsv Point café");
});

Deno.test("an async parser that reads for itself makes images template and global data", async () => {
  const { get } = await openSite({
    ...eleventyConfig(`config.addDataExtension("png,jpeg", {
      read: false,
      parser: async (path) => ({ exif: { from: path } }),
    });`),
    "_data/images/cover.png": "",
    "trip.jpeg": "",
    "trip.liquid": "{{ exif.from }} {{ images.cover.exif.from }}",
  });
  assert.equal(await get("/trip/"), "./trip.jpeg ./_data/images/cover.png");
});

Deno.test("data files rank by suffix, then JavaScript, JSON and the latest format", async () => {
  const files = {
    "walk.11tydata.js": 'export default { from: ["suffixed js"] };',
    "walk.11tydata.json": '{ "from": ["suffixed json"] }',
    "walk.11tydata.yaml": '{ "from": ["suffixed yaml"] }',
    "walk.11tydata.toml": '{ "from": ["suffixed toml"] }',
    "walk.json": '{ "from": ["json"] }',
    "walk.yaml": '{ "from": ["yaml"] }',
    "walk.toml": '{ "from": ["toml"] }',
  };
  const inFolder = Object.entries(files).map(([name, text]) => [`walk/${name}`, text]);
  const { get } = await openSite({
    ...eleventyConfig(`
      config.addDataExtension("toml", JSON.parse);
      config.addDataExtension("yaml", JSON.parse);`),
    "package.json": '{ "type": "module" }',
    ...files,
    ...Object.fromEntries(inFolder),
    "walk.njk": "{{ from }}",
    "walk/long.njk": "{{ from }}",
  });
  const order = "toml,yaml,json,suffixed toml,suffixed yaml,suffixed json,suffixed js";
  assert.equal(await get("/walk/"), order);
  assert.equal(await get("/walk/long/"), order);
});

Deno.test("under the preset YAML and TOML need no set-up, and a site's own order wins", async () => {
  const files = {
    "_data/who.yaml": "name: yaml\nhat: felt",
    "_data/who.toml": 'name = "toml"\ncoat = "wool"',
    "index.njk": "{{ who.name }} {{ who.hat }} {{ who.coat }}",
  };
  assert.match(await (await openSite(files)).get("/"), / felt wool$/);
  for (const [first, last] of [["toml", "yaml"], ["yaml", "toml"]]) {
    const { get } = await openSite({
      ...files,
      ...config(`for (const name of ["${first}", "${last}"]) {
        config.addDataExtension(name, () => ({ name }));
      }`),
    });
    assert.equal((await get("/")).trim(), last);
  }
});

Deno.test("a broken folder data file breaks that folder alone", async () => {
  const { get } = await openSite({
    "notes/notes.json": "{ oops }",
    "notes/one.md": page({ permalink: "/first/" }),
    "index.md": "fine",
  });
  assert.match(await get("/"), /fine/);
  await assert.rejects(get("/first/"), /answered 500: notes\/notes.json:1/);
});

const FAULTS = {
  "a reserved key": [
    { "a.md": page({ title: "A", content: "mine" }) },
    /^a.md:3: The data key content is reserved/,
  ],
  "a reserved field of page, set for a folder": [
    { "b/b.json": '{\n"page": { "url": "/" } }', "b/a.md": "" },
    /^b\/b.json.*page.url is reserved.*for .\/b\/a.md/,
  ],
  "a change to eleventy": [{ "a.md": page({ eleventy: { x: 1 } }) }, /^a.md:2: .* eleventy is/],
  "tags that are an object": [{ "a.md": page({ tags: { a: 1 } }) }, /^a.md:2: `tags` is neither/],
  "global data that holds itself": [
    { "_data/loop.mjs": "const a = {}; a.again = a; export default a;", "a.md": "" },
    /^_data\/loop.mjs: The data holds itself.* "again"/,
  ],
  "a global data function that fails": [
    config('config.addGlobalData("a", () => {\nthrow new Error("offline");\n});'),
    /^slinkit.config.mjs:3:.*offline/,
  ],
  "a preprocessor that fails": [
    { ...config('config.addPreprocessor("p", "md", () => {\nnull.x;\n});'), "a.md": "" },
    /^slinkit.config.mjs:3:.*The preprocessor "p" failed for .\/a.md/,
  ],
  "a layout that a folder names and that is missing": [
    { "b/b.yaml": "title: B\nlayout: gone", "b/a.md": "" },
    /^b\/b.yaml:2: The layout "gone" does not exist/,
  ],
};

for (const [fault, [files, expected]] of Object.entries(FAULTS)) {
  Deno.test(`${fault} is reported with its place`, async () => {
    assert.match(await exportErrors(files), expected);
  });
}

Deno.test("50 layouts may nest, and one more is refused by name", async () => {
  const nested = (depth) => ({
    "index.njk": page({ layout: "1" }, "."),
    ...Object.fromEntries(Array.from({ length: depth }, (_, index) => [
      `_includes/${index + 1}.njk`,
      page({ layout: index + 1 < depth && `${index + 2}` }, "{{ content }}."),
    ])),
  });
  assert.equal(await (await openSite(nested(50))).get("/"), ".".repeat(51));
  assert.match(await exportErrors(nested(51)), /^_includes\/50.njk:2: .*the limit of 50/);
});

Deno.test("a key named __proto__ changes no other object", async () => {
  const { get } = await openSite({
    "a.json": '{ "__proto__": { "polluted": 1 } }',
    "a.njk": page({ tags: ["__proto__", "constructor"] }, "{{ collections.constructor.length }}"),
  });
  assert.equal(await get("/a/"), "1");
  assert.equal({}.polluted, undefined);
});

Deno.test("indexing again starts from the sources, whatever the site's code changed", async () => {
  const project = await openProject(writeSite({
    ...config(`config.addPreprocessor("meddle", "*", (data) => {
      data.own.list.push("!");
      data.own.rows[0].seen += 1;
      data.framed.push("!");
      data.tags.push("!");
      data.page.date.setUTCFullYear(data.page.date.getUTCFullYear() + 1);
    });`),
    "_includes/frame.njk": page({ framed: [] }, "{{ content }}"),
    "index.njk": "---\nlayout: frame\ndate: 2020-01-01\ntags: [a]\n" +
      "own: { list: [], rows: [{ seen: 0 }] }\n---\n" +
      "{{ own.list }} {{ own.rows[0].seen }} {{ framed }} {{ tags }} {{ date.getUTCFullYear() }}",
  }));
  for (let round = 0; round < 3; round++) {
    const site = await siteOf(project);
    const { body } = await site.render(site.routes.get("index.html").page);
    assert.equal(body, "! 1 ! a,! 2021");
  }
});

Deno.test("large global data is not copied for each page", async () => {
  const pages = Array.from({ length: 200 }, (_, index) => [`${index}.md`, ""]);
  const { site } = await openSite({
    ...config(`config.addGlobalData("large", () =>
      Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [index, { index }])));`),
    ...Object.fromEntries(pages),
  });
  const copies = [...site.routes.values()].flatMap(({ page }) => page ? [page.data.large] : []);
  assert.ok(copies.length >= 200 && copies.every(types.isProxy));
  assert.equal(copies[7][999].index, 999);
});

Deno.test("random changes to a page's copy act as on a full copy, and reach no other", () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const key = () => `k${random.int(40)}`;
    const grow = (depth) =>
      depth === 0 || random.chance(0.3)
        ? random.int(9)
        : Object.fromEntries(random.list(14, () => [key(), grow(depth - 1)]));
    const shared = { a: grow(3), b: grow(3), c: {} };
    const pristine = JSON.stringify(shared);
    const copy = createCopier();
    const [actual, other, model] = [copy(shared), copy(shared), deepCopy(shared)];
    for (let step = 0; step < 30; step++) {
      let [here, there] = [actual, model];
      while (random.chance(0.7)) {
        const next = random.pick(Object.keys(there).filter((it) => typeof there[it] === "object"));
        if (next) [here, there] = [here[next], there[next]];
      }
      const [name, value] = [key(), grow(1)];
      assert.equal(name in here, name in there);
      if (random.chance(0.3)) assert.ok(delete here[name] && delete there[name]);
      else [here[name], there[name]] = [value, deepCopy(value)];
    }
    assert.equal(JSON.stringify(actual), JSON.stringify(model), `seed ${seed}`);
    assert.equal(JSON.stringify(other), pristine);
    assert.equal(JSON.stringify(shared), pristine);
  }
});

Deno.test("a folder's data function is called once, whatever the number of pages", async () => {
  const { get } = await openSite({
    "b/b.11tydata.mjs": "let calls = 0; export default () => ({ calls: ++calls });",
    "b/one.njk": "{{ calls }}",
    "b/two.njk": "{{ calls }}",
  });
  assert.deepEqual([await get("/b/one/"), await get("/b/two/")], ["1", "1"]);
});
