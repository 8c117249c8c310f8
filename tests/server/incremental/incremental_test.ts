import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTree, writeSite } from "../../support/sites.ts";
import { LAYOUTS } from "../layouts.ts";
import { incrementally, post, posts, recorded, reexport } from "./reexport.ts";

const withConfig = (body, imports = "") => ({
  "slinkit.config.js": `${imports}; export default (config) => { ${body} };`,
});
const page = (text) => `---\ndate: 2019-01-01\n---\n${text}`;

Deno.test("an edit renders the pages that read what changed, and no others", async () => {
  const root = await recorded({
    ...LAYOUTS,
    ...posts(4),
    "_data/site.json": '{ "name": "A", "motto": "B" }',
    "titles.njk": page("{% for it in collections.post %}{{ it.data.title }}{% endfor %}"),
    "all.njk": page("{% for it in collections.post %}{{ it.content }}{% endfor %}"),
    "name.njk": page("{{ site.name }}"),
  });
  const rendered = async (edits) => (await reexport(root, edits)).rendered;
  assert.equal(await rendered({}), 0);
  assert.equal(await rendered({ "posts/2.md": post(2, { body: "New" }) }), 2);
  assert.equal(await rendered({ "posts/3.md": post(3, { title: "New" }) }), 2);
  assert.equal(await rendered({ "_data/site.json": '{ "name": "A", "motto": "C" }' }), 0);
  assert.equal(await rendered({ "_data/site.json": '{ "name": "D" }' }), 1);
  assert.equal(await rendered({ "posts/1.scss": "p { top: 0 }" }), 1);
  assert.equal(await rendered({ "posts/5.md": post(5) }), 3);
});

Deno.test("a file or a variable that a helper keeps renders each page that uses it", async () => {
  const root = await recorded({
    ...withConfig(
      `let text;
      config.addShortcode("note", function () {
        return this.page.url + (text ??= fs.readFileSync(config.root + "/note.txt") + process.env.NOTE);
      });`,
      'import fs from "node:fs"',
    ),
    ...posts(3, (n) => n < 3 ? "{% note %}" : ""),
    "note.txt": "old",
  });
  assert.equal((await reexport(root, { "note.txt": "new" })).rendered >= 2, true);
  Deno.env.set("NOTE", "a secret value");
  try {
    assert.match((await reexport(root)).files["posts/2/index.html"], /newa secret value/);
    const [folder] = readdirSync(join(root, ".slinkit")).filter((it) => it.startsWith("renders-"));
    assert.doesNotMatch(
      readFileSync(join(root, ".slinkit", folder, "record.json"), "utf8"),
      /secret/,
    );
  } finally {
    Deno.env.delete("NOTE");
  }
});

Deno.test("pages that read the clock, chance or the network render every time", async () => {
  await using api = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(""),
  );
  const root = await recorded({
    ...withConfig(`
      config.addShortcode("ask", async () => (await fetch("http://127.0.0.1:${api.addr.port}")).text());
      config.addShortcode("year", () => new Date().getFullYear());`),
    "clock.liquid": page('{{ "now" | date: "%Y" }}'),
    "chance.njk": page("{{ [1] | random }}"),
    "network.njk": page("{% ask %}"),
    // To call it again shows whether the year is the same.
    "year.njk": page("{% year %}"),
  });
  const { always, kept } = await reexport(root);
  assert.deepEqual([always, kept], [{ clock: 1, random: 1, network: 1 }, 1]);
});

for (
  const [code, always] of [["(Date.now(), Math.random(), html)", {}], [
    "html + (Date.now() > 4e12 / 2)",
    { clock: 3 },
  ]]
) {
  Deno.test(`a package's transform that gives ${code} is tried at other times`, async () => {
    const root = await recorded({
      ...withConfig('config.addTransform("it", it);', 'import it from "./node_modules/it/it.mjs"'),
      "node_modules/it/it.mjs": `export default (html) => ${code};`,
      ...posts(3),
    });
    assert.deepEqual((await reexport(root)).always, always);
  });
}

Deno.test("a count that a helper keeps between pages is found, and they all render", async () => {
  const root = await recorded({
    ...withConfig('let n = 0; config.addShortcode("next", () => ++n);'),
    ...posts(3, () => "{% next %}"),
  });
  const edit = { "posts/1.md": post(1, { body: "{% next %} {% next %}" }) };
  assert.deepEqual((await reexport(root, edit)).always, { state: 3 });
});

Deno.test("a list that a page reverses is reversed for the same pages as in a full export", async () => {
  const first = page("{{ collections.post[0].url }}");
  const root = await recorded({ ...posts(3), "a.njk": first, "m.njk": page(""), "z.njk": first });
  await reexport(root, { "m.njk": page("{{ collections.post.reverse() | length }}") });
  assert.equal((await reexport(root)).rendered, 1);
  await reexport(root, { "m.njk": page("") });
});

Deno.test("a site whose pages change shared data keeps none", async () => {
  const root = await recorded({
    "_data/menu.json": '[{ "seen": 0 }]',
    "a.pug": page("= menu[0].seen++"),
    "b.pug": page("= menu[0].seen"),
  });
  const { kept, whyAll } = await reexport(root, { "a.pug": page("") });
  assert.deepEqual([kept, whyAll], [0, "a page changes data that other pages read"]);
});

const WRITER = {
  ...withConfig(
    `const made = new Set();
    config.addShortcode("card", (name) => {
      const folder = resolve(config.root, config.directories.output, "cards");
      if (!made.has(name)) {
        fs.mkdirSync(folder, { recursive: true });
        fs.writeFileSync(folder + "/" + name + ".txt", name);
        config.emitFile(name + ".json", () => "{}");
      }
      return made.add(name) && "/cards/" + name + ".txt";
    });`,
    'import fs from "node:fs"; import { resolve } from "node:path"',
  ),
  ...posts(3, (n) => `{% card "${n < 3 ? "both" : "own"}" %}`),
};

Deno.test("a fresh clone with the record and no output keeps every page, and what they wrote", async () => {
  const root = await recorded({
    ...LAYOUTS,
    ...WRITER,
    "about.md": "No date",
    "about.scss": "p { top: 0 }",
  });
  const clone = writeSite({});
  cpSync(root, clone, { recursive: true, filter: (path) => !path.endsWith("_site") });
  const { files, rendered } = await incrementally(clone);
  assert.deepEqual([files, rendered], [readTree(join(root, "_site")), 0]);
});

Deno.test("a file that a plugin made for the first of two pages outlives that page", async () => {
  const root = await recorded(WRITER);
  const { files } = await reexport(root, { "posts/1.md": null, "_site": null });
  assert.deepEqual([files["cards/both.txt"], files["both.json"]], ["both", "{}"]);
});

Deno.test("the paths of a dynamic page render every time", async () => {
  const root = await recorded({
    ...LAYOUTS,
    ...posts(1),
    "item.njk": page("{{ id }}"),
    "item.11tydata.js": `export default { dynamic: {
      path: "/item/:id/", load: ({ request }) => request.params, paths: () => ["/item/1/", "/item/2/"],
    } };`,
  });
  const { always, kept } = await reexport(root);
  assert.deepEqual([always, kept], [{ dynamic: 2 }, 1]);
});

Deno.test("what eleventy.after is told of the pages is no input of theirs", async () => {
  const root = await recorded({
    ...withConfig('config.on("eleventy.after", () => {});'),
    ...posts(3),
  });
  assert.equal((await reexport(root, { "posts/2.md": post(2, { body: "New" }) })).kept, 2);
});

Deno.test("a listener that writes what helpers collected makes every page render", async () => {
  const root = await recorded({
    ...withConfig(
      `
      const seen = [];
      config.addFilter("seen", (title) => void seen.push(title));
      config.on("eleventy.after", ({ directories }) =>
        Deno.writeTextFileSync(resolve(config.root, directories.output, "seen.txt"), seen.join()));`,
      'import { resolve } from "node:path"',
    ),
    ...posts(2, () => "{{ title | seen }}"),
  });
  assert.equal((await reexport(root)).files["seen.txt"], "Title 1,Title 2");
});

Deno.test("a damaged record or pack means a full export", async () => {
  const root = await recorded(posts(3));
  const folder = join(
    root,
    ".slinkit",
    readdirSync(join(root, ".slinkit")).find((it) => /^renders-/.test(it)),
  );
  for (const [ending, from, to] of [[".json", "posts/1", "posts/2"], [".pack", /Body/g, "Rot!"]]) {
    for (const name of readdirSync(folder).filter((it) => it.endsWith(ending))) {
      writeFileSync(join(folder, name), readFileSync(join(folder, name), "utf8").replace(from, to));
    }
    rmSync(join(root, "_site"), { recursive: true });
    assert.equal((await reexport(root)).kept, 0);
    assert.equal((await reexport(root)).kept, 3);
  }
});
