import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { writeSite } from "../../support/sites.ts";
import { startDev, until } from "./dev_site.ts";

const LAYOUT = `<!doctype html><html><head></head><body>
<main data-page="{{ slinkit.page }}">{{ content }}</main></body></html>`;

/** The text of the file that a page links, found by a part of its URL. */
async function linked(dev, url, pattern) {
  return await dev.get(pattern.exec(await dev.get(url))[0]);
}

Deno.test("dev shows each kind of change on the very next request", async (t) => {
  await using dev = await startDev({
    "index.md": "---\nlayout: wrap\n---\nfirst {{ site.name }} {% include 'note' %}",
    "list.njk":
      "{% for it in collections.post %}{{ it.url }}={{ it.content | trim | safe }}{% endfor %}",
    "posts/posts.json": '{ "tags": "post" }',
    "posts/a.liquid": "A",
    "_layouts/wrap.liquid": "[{{ content }}]",
    "_layouts/app.liquid": LAYOUT,
    "_includes/note.liquid": "note one",
    "_includes/part.njk": "njk one",
    "_includes/part.pug": "p pug one",
    "other.njk": "{% include 'part.njk' %}",
    "third.pug": "include /part.pug",
    "_data/site.yaml": "name: Ada",
    "app.md": "---\nlayout: app\n---\nApp",
    "app.scss": "@use 'tones'; p { color: tones.$main }",
    "_tones.scss": "$main: red;",
    "app.mjs": "import { word } from './lib/word.js'; export default () => console.log(word);",
    "lib/word.js": "export const word = 'alpha';",
    "assets/a.txt": "copy one",
  });

  await t.step("a page, a layout, an include and a data file", async () => {
    assert.equal(await dev.get("/"), "[<p>first Ada note one</p>\n]");
    dev.save({ "index.md": "---\nlayout: wrap\n---\nnext {{ site.name }} {% include 'note' %}" });
    assert.equal(await dev.get("/"), "[<p>next Ada note one</p>\n]");
    dev.save({ "_layouts/wrap.liquid": "({{ content }})" });
    assert.equal(await dev.get("/"), "(<p>next Ada note one</p>\n)");
    dev.save({ "_includes/note.liquid": "note two" });
    assert.equal(await dev.get("/"), "(<p>next Ada note two</p>\n)");
    dev.save({ "_data/site.yaml": "name: Bea" });
    assert.equal(await dev.get("/"), "(<p>next Bea note two</p>\n)");
  });

  await t.step("includes in Nunjucks and Pug", async () => {
    assert.equal(await dev.get("/other/") + await dev.get("/third/"), "njk one<p>pug one</p>");
    dev.save({ "_includes/part.njk": "njk two", "_includes/part.pug": "p pug two" });
    assert.equal(await dev.get("/other/") + await dev.get("/third/"), "njk two<p>pug two</p>");
  });

  await t.step("a Sass partial, a script's import and a copied file", async () => {
    const [stylesheet, script] = [/\/_slinkit\/[^"]+\.css/, /\/_slinkit\/assets\/app[^"]+\.js/];
    assert.match(await linked(dev, "/app/", stylesheet), /red/);
    assert.match(await linked(dev, "/app/", script), /alpha/);
    assert.equal(await dev.get("/assets/a.txt"), "copy one");
    dev.save({
      "_tones.scss": "$main: blue;",
      "lib/word.js": "export const word = 'omega';",
      "assets/a.txt": "copy two",
    });
    assert.match(await linked(dev, "/app/", stylesheet), /blue/);
    assert.match(await linked(dev, "/app/", script), /omega/);
    assert.equal(await dev.get("/assets/a.txt"), "copy two");
  });

  await t.step("files and folders added, renamed and deleted", async () => {
    dev.save({ "posts/new/b.liquid": "B" });
    assert.equal(await dev.get("/list/"), "/posts/a/=A/posts/new/b/=B");
    dev.rename("posts/new", "posts/old");
    assert.equal(await dev.get("/list/"), "/posts/a/=A/posts/old/b/=B");
    assert.equal((await dev.ask("/posts/new/b/")).status, 404);
    dev.remove("posts/old");
    assert.equal(await dev.get("/list/"), "/posts/a/=A");
  });

  await t.step("atomic saves, with swap files lying around", async () => {
    dev.save({ "posts/.a.liquid.swp": "\0", "posts/a.liquid___jb_tmp___": "JetBrains" });
    dev.rename("posts/a.liquid___jb_tmp___", "posts/a.liquid");
    assert.equal(await dev.get("/list/"), "/posts/a/=JetBrains");
    dev.rename("posts/a.liquid", "posts/a.liquid~");
    symlinkSync("someone@somewhere.1", join(dev.root, "posts/.#a.liquid"));
    dev.save({ "posts/a.liquid": "Vim" });
    assert.equal(await dev.get("/list/"), "/posts/a/=Vim");
  });

  await t.step("saves of one size, as fast as they can be made", async () => {
    for (let count = 100; count < 140; count++) {
      dev.save({ "posts/a.liquid": String(count) });
      assert.equal(await dev.get("/posts/a/"), String(count));
    }
  });

  await t.step("and none of these ran the config again", () => {
    assert.doesNotMatch(dev.output(), /restarted/);
  });
});

Deno.test("dev follows the config, what it imports or reads, other code, and .env", async () => {
  const config = (mark) => `
    import { word } from "./lib/word.ts";
    import numbers from "./_data/numbers.json" with { type: "json" };
    import { outer } from "../outer.js";
    const motto = Deno.readTextFileSync("motto.txt");
    export default (config) => config.addGlobalData(
      "all", ["${mark}", word, numbers[0], outer, motto, Deno.env.get("WHO")].join(" "));`;
  const folder = writeSite({
    "outer.js": "export const outer = 'out1';",
    "site/slinkit.config.ts": config("c1"),
    "site/lib/word.ts": "export { word } from './deep.ts';",
    "site/lib/deep.ts": "export const word = 'w1';",
    "site/_data/numbers.json": "[1]",
    "site/_data/made.js": "export default () => 'd1';",
    "site/motto.txt": "m1",
    "site/.env": "WHO=ada",
    "site/index.liquid": "{{ all }} {{ made }}",
    "site/js.11ty.js": "export default () => 't1';",
  });
  await using dev = await startDev(join(folder, "site"));
  assert.equal(await dev.get("/") + await dev.get("/js/"), "c1 w1 1 out1 m1 ada d1t1");
  for (
    const [path, text, expected] of [
      ["slinkit.config.ts", config("c2"), "c2 w1 1 out1 m1 ada d1"],
      ["lib/deep.ts", "export const word = 'w2';", "c2 w2 1 out1 m1 ada d1"],
      ["_data/numbers.json", "[2]", "c2 w2 2 out1 m1 ada d1"],
      ["../outer.js", "export const outer = 'out2';", "c2 w2 2 out2 m1 ada d1"],
      ["motto.txt", "m2", "c2 w2 2 out2 m2 ada d1"],
      [".env", "WHO=bea", "c2 w2 2 out2 m2 bea d1"],
      [".env", "", "c2 w2 2 out2 m2  d1"],
      ["_data/made.js", "export default () => 'd2';", "c2 w2 2 out2 m2  d2"],
    ]
  ) {
    dev.save({ [path]: text });
    assert.equal(await dev.get("/"), expected);
  }
  dev.save({ "js.11ty.js": "export default () => 't2';" });
  assert.equal(await dev.get("/js/"), "t2");
});

Deno.test("dev takes up a first config and a first assets folder", async () => {
  await using dev = await startDev({ "index.liquid": "a{{ word }}" });
  assert.equal(await dev.get("/"), "a");
  dev.save({ "assets/a.txt": "copied" });
  assert.equal(await dev.get("/assets/a.txt"), "copied");
  dev.save({ "slinkit.config.js": "export default (c) => { c.addGlobalData('word', 'b') };" });
  assert.equal(await dev.get("/"), "ab");
  dev.remove("slinkit.config.js");
  assert.equal(await dev.get("/"), "a");
});

Deno.test("an edit to one page reads no other, and compiles and renders no other", async () => {
  await using dev = await startDev({
    "slinkit.config.js": `
      import { pure } from "slinkit";
      const log = [];
      export default (config) => {
        log.push("config");
        config.setFrontMatterParsingOptions({
          engines: { yaml: pure((_, { filePath }) => (log.push("read " + filePath), { layout: "wrap" })) },
        });
        config.amendLibrary("md", pure(() => log.push("engine")));
        config.addTemplateFormats("own");
        config.addExtension("own", {
          compile: pure((_, path) => (log.push("compile " + path), (data) => data.content)),
        });
        config.addTransform("log", pure(function (text) { log.push("render " + this.page.url); return text; }));
        config.amendServer((app) => app.get("/log", (c) => c.json(log.splice(0))));
      };`,
    "_layouts/wrap.own": "",
    "a.md": "---\na: 1\n---\nA",
    "b.md": "---\nb: 1\n---\nB",
    "_data/site.json": "{}",
  });
  await dev.get("/a/");
  await dev.get("/b/");
  assert.ok(JSON.parse(await dev.get("/log")).includes("compile ./_layouts/wrap.own"));
  dev.save({ "a.md": "---\na: 1\n---\nNew" });
  assert.equal(await dev.get("/a/"), "<p>New</p>\n");
  const log = JSON.parse(await dev.get("/log"));
  assert.deepEqual([...new Set(log)], ["read ./a.md", "render /a/"]);
  dev.save({ "_data/site.json": "[]" });
  await dev.get("/b/");
  assert.deepEqual(JSON.parse(await dev.get("/log")), ["render /b/"]);
});

Deno.test("on a large site, an edit that indexing did not read needs no new index, and shows everywhere", async () => {
  const post = (day, body) => `---\ntags: post\ndate: 2020-01-${day}\n---\n${body}`;
  await using dev = await startDev({
    ...Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`many/${n}.html`, ""])),
    "slinkit.config.js": `import { pure } from "slinkit"; let count = 0;
      export default (config) => config.addGlobalData("index", pure(() => (console.log("index " + ++count), count)));`,
    "a.liquid": post(10, "A"),
    "b.liquid": post(20, "B"),
    // This turns the collection round for good, so an index that was used before would show.
    "list.njk":
      "{{ index }}{% for it in collections.post.reverse() %} {{ it.content }}{{ it.rawInput }}{% endfor %}",
  });
  assert.equal(await dev.get("/list/"), "1 BB AA");
  await until(() => dev.output().includes("index 2"));
  dev.save({ "a.liquid": post(10, "X") });
  assert.equal(await dev.get("/list/"), "2 BB XX");
  await until(() => dev.output().includes("index 3"));
  const titled = (title) => post(10, "{{ title }}").replace("tags", `title: ${title}\ntags`);
  dev.save({ "a.liquid": titled("Old") });
  assert.equal(await dev.get("/a/"), "Old");
  await until(() => dev.output().includes("index 5"));
  dev.save({ "a.liquid": titled("New") });
  assert.equal(await dev.get("/list/"), "5 BB New{{ title }}");
  await until(() => dev.output().includes("index 6"));
  dev.save({ "a.liquid": post(30, "Y") });
  assert.equal(await dev.get("/list/"), "7 YY BB");

  dev.save({
    "a.liquid": titled("Shown"),
    "slinkit.config.js": `import { pure } from "slinkit"; let count = 0;
      export default (config) => config.addCollection("post", pure((api) => {
        console.log("again " + ++count);
        return api.getFilteredByTag("post").filter((it) => it.data.title !== "Hidden" && it.rawInput !== "Z");
      }));`,
  });
  assert.equal(await dev.get("/list/"), " BB Shown{{ title }}");
  await until(() => dev.output().includes("again 2"));
  dev.save({ "a.liquid": titled("Hidden") });
  assert.equal(await dev.get("/list/"), " BB");
  await until(() => dev.output().includes("again 4"));
  dev.save({ "b.liquid": post(20, "Z") });
  assert.equal(await dev.get("/list/"), "");
});

Deno.test("code that isn't declared pure holds nothing from before a save", async () => {
  const titled = (title) => `---\ntitle: ${title}\n---\n`;
  await using dev = await startDev({
    "slinkit.config.js": `export default (config) => {
      const titles = [];
      let text;
      config.addPreprocessor("titles", "md", (data) => void titles.push(data.title));
      config.addShortcode("titles", () => text ??= titles.join());
    };`,
    "a.md": titled("A"),
    "b.md": titled("B"),
    "list.njk": "{% titles %}",
  });
  assert.equal(await dev.get("/list/"), "A,B");
  dev.save({ "a.md": titled("New") });
  assert.equal(await dev.get("/list/"), "New,B");
  dev.remove("b.md");
  assert.equal(await dev.get("/list/"), "New");
});

const FIRST_TITLE =
  "let title; const first = (data) => title ??= data.collections.post[0].data.title;";
const REVERSED = "{{ list.reverse() }} {{ collections.post[0].data.title }}";

/** Sites whose page `/list/` would show what was there before a save, if their code were kept. */
const STATEFUL = {
  "a JavaScript template": { "list.11ty.js": `${FIRST_TITLE} export default first;` },
  "a JavaScript layout": {
    "list.md": "---\nlayout: wrap.11ty.js\n---\n",
    "_includes/wrap.11ty.js": `${FIRST_TITLE} export default class { render = first; }`,
  },
  "the computed data of a pure template": {
    "list.11ty.js": `import { pure } from "slinkit"; ${FIRST_TITLE}
      export const data = { eleventyComputed: { first } };
      export const render = pure((data) => data.first);`,
  },
  "a function in a data file": {
    "list.11tydata.js": `${FIRST_TITLE} export default { first };`,
    "list.njk": "{{ first({ collections: collections }) }}",
  },
  "a function in front matter": {
    "list.njk": `---js\n${FIRST_TITLE}\n---\n{{ first({ collections: collections }) }}`,
  },
  "a page's load handler": {
    "list.11tydata.js": `${FIRST_TITLE}
      export default { dynamic: { load: ({ data }) => ({ first: first(data) }) } };`,
    "list.njk": "{{ first }}",
  },
  "an EJS template": { "list.ejs": "<%= globalThis.seen ??= collections.post[0].data.title %>" },
  "a data file's list": { "_data/list.js": "export default [1, 2];", "list.njk": REVERSED },
  "a list in the config": {
    "slinkit.config.js": 'export default (config) => config.addNunjucksGlobal("list", [1, 2]);',
    "list.njk": REVERSED,
  },
  "a listener": {
    "slinkit.config.js": `import { pure } from "slinkit";
      export default (config) => {
        const list = [];
        config.on("eleventy.before", () => void list.push(1));
        config.addShortcode("list", pure(() => list.join(), { values: [list] }));
      };`,
    "list.njk": "{% list %} {{ collections.post[0].data.title }}",
  },
};

for (const [name, files] of Object.entries(STATEFUL)) {
  Deno.test(`${name} holds nothing from before a save`, async () => {
    const post = (title) => ({ "a.md": `---\ntags: post\ntitle: ${title}\n---\n` });
    await using dev = await startDev({ ...files, ...post("Old") });
    const before = await dev.get("/list/");
    assert.match(before, /^[\d, ]*Old$/);
    dev.save(post("New"));
    assert.equal(await dev.get("/list/"), before.replace("Old", "New"));
  });
}

Deno.test("undeclared code holds nothing of a stylesheet that it read", async () => {
  await using dev = await startDev({
    "slinkit.config.js": `import fs from "node:fs"; let css;
      export default (config) => config.addShortcode("css", () => css ??= fs.readFileSync("a.css", "utf8"));`,
    "a.css": "old",
    "index.njk": "{% css %}",
  });
  assert.equal(await dev.get("/"), "old");
  dev.save({ "a.css": "newer" });
  assert.equal(await dev.get("/"), "newer");
});

Deno.test("pure templates, plain data and handlers that haven't run need no restart", async () => {
  await using dev = await startDev({
    "slinkit.config.js": `const started = Math.random();
      export default (config) => config.addGlobalData("started", started);`,
    "_data/list.js": "export default [1, { at: new Date(0) }];",
    "form.11tydata.js": "export default { dynamic: { post() {} } };",
    "form.njk": "",
    "index.11ty.js": `import { pure } from "slinkit";
      export default pure((data) => data.started + data.collections.post[0].rawInput);`,
    "a.md": "---\ntags: post\n---\nOld",
  });
  const before = await dev.get("/");
  assert.match(before, /^0\.\d+Old$/);
  dev.save({ "a.md": "---\ntags: post\n---\nNew" });
  assert.equal(await dev.get("/"), before.replace("Old", "New"));
});

Deno.test("a listener that writes into the site does not set off run after run", async () => {
  await using dev = await startDev({
    "eleventy.config.mjs": `
      let runs = 0;
      export default (config) => {
        config.on("eleventy.before", () => Deno.writeTextFileSync("_includes/made.liquid", "made"));
        config.addGlobalData("runs", () => ++runs);
      };`,
    "_includes/other.liquid": "",
    "index.liquid": "{% include 'made' %} {{ runs }}",
  });
  let last;
  await until(async () => last === (last = await dev.get("/")));
  assert.match(last, /^made \d$/);
  for (let count = 0; count < 5; count++) assert.equal(await dev.get("/"), last);

  dev.save({
    "eleventy.config.mjs": `export default (config) =>
      config.on("eleventy.before", () => Deno.writeTextFileSync("stamp.txt", crypto.randomUUID()));`,
  });
  await until(() => dev.output().includes("stamp.txt: The site rewrites this file on every run"));
});

Deno.test("dev serves an Eleventy site's own handlers, headers and watched files", async () => {
  const folder = writeSite({
    "notes.txt": "one",
    "site/eleventy.config.mjs": `export default (config) => {
      config.addWatchTarget("../notes.txt");
      config.addShortcode("notes", () => Deno.readTextFileSync("../notes.txt"));
      config.setServerOptions({
        headers: { "x-own": "yes" },
        onRequest: {
          "/say/:word": ({ patternGroups: { word } }) => word === "none" ? undefined : word,
          "/made": () => ({ status: 201, body: "made" }),
        },
      });
    };`,
    "site/index.liquid": "{% notes %}",
  });
  await using dev = await startDev(join(folder, "site"));
  const [said, none, made] = await Promise.all(
    ["/say/hi", "/say/none", "/made"].map((it) => dev.ask(it)),
  );
  assert.deepEqual([said.text, none.status, made.status, made.text], ["hi", 404, 201, "made"]);
  assert.equal((await dev.ask("/")).headers.get("x-own"), "yes");
  dev.save({ "../notes.txt": "two" });
  assert.equal(await dev.get("/"), "two");
});

Deno.test("dev passes bodies, streams and ranges to and from the site", async () => {
  await using dev = await startDev({
    "slinkit.config.js": `export default (config) => config.amendServer((app) => {
      app.post("/echo", async (c) => c.text(await c.req.text()));
      app.get("/endless", () => new Response(new ReadableStream({
        start: (stream) => stream.enqueue(new TextEncoder().encode("first")),
      })));
    });`,
    "assets/film.mp4": "0123456789",
  });
  assert.equal((await dev.ask("/echo", { method: "POST", body: "hello" })).text, "hello");
  const part = await dev.ask("/assets/film.mp4", { headers: { range: "bytes=2-4" } });
  assert.deepEqual([part.status, part.text], [206, "234"]);
  const reader = (await fetch(`${dev.origin}/endless`)).body.getReader();
  assert.equal(new TextDecoder().decode((await reader.read()).value), "first");
  await reader.cancel();
});
