import assert from "node:assert/strict";
import { existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { seeded } from "../../support/random.ts";
import { startDev } from "./dev_site.ts";

/** Set SLINKIT_SEED to try another run of edits, and SLINKIT_ROUNDS for a longer one. */
const SEED = Number(Deno.env.get("SLINKIT_SEED") ?? 1);
const ROUNDS = Number(Deno.env.get("SLINKIT_ROUNDS") ?? 9);

const PAGES = ["a.md", "b.njk", "posts/c.md", "posts/d.md", "posts/deep/e.liquid"];
const URLS = ["/", "/a/", "/b/", "/posts/c/", "/posts/d/", "/posts/deep/e/", "/moved/", "/a.txt"];

/** By path, what a file may hold, given a word that differs each time. */
function contents({ pick, int }) {
  const page = (word) =>
    `---\ntitle: ${word}\ndate: 2020-01-1${int(9)}\n` +
    pick(["", "", "layout: post\n", "tags: post\n", "permalink: /moved/\n"]) +
    `---\n${word} {{ site.name }} {{ mood }} {{ title | mark }} {% include "note.liquid" %}` +
    pick(["", "", "", " {% include 'a.md' %}".repeat(int(2)), " {% broken %}"]);
  return {
    ...Object.fromEntries(PAGES.map((path) => [path, page])),
    "index.njk": (word) =>
      `---\ndate: 2020-01-01\n---\n${word} {{ made }}` +
      "{% for it in collections.post %}{{ it.url }} {{ it.data.title }} {{ it.content }}{% endfor %}",
    "_layouts/index.njk": (word) =>
      `<html><head></head><body>${word} {% include "foot.njk" %}` +
      `<main data-page="{{ slinkit.page }}">{{ content | safe }}</main></body></html>`,
    "_layouts/post.liquid": (word) =>
      `---\nmood: ${word}\n---\n<article data-page="{{ slinkit.page }}">{{ content }}</article>`,
    "_includes/note.liquid": (word) => word,
    "_includes/foot.njk": (word) => word,
    "_data/site.yaml": (word) => `name: ${word}`,
    "_data/made.js": (word) => `export default () => "${word}";`,
    "posts/posts.json": (word) => JSON.stringify({ mood: word, tags: pick(["post", "other"]) }),
    "a.scss": (word) => `@use "tones"; p { content: "${word}" tones.$tone }`,
    "_tones.scss": (word) => `$tone: ${word};`,
    "a.mjs": (word) => `import say from "./lib/say.js"; export default () => say("${word}");`,
    "lib/say.js": (word) => `export default (text) => "${word}" + text;`,
    "a.txt": (word) => word,
    "slinkit.config.js": (word) =>
      `import say from "./lib/say.js";
      export default (config) => {
        config.addFilter("mark", (text) => say(text) + "${word}");
        config.addPassthroughCopy("*.txt");
      };`,
  };
}

/** Every page, with its partial and all that it links. */
async function everything(dev) {
  const seen = {};
  for (const url of new Set([...URLS, "/_slinkit/page/a.json"])) {
    const { status, text } = await dev.ask(url);
    seen[url] = { status, text };
    for (const [link] of text.matchAll(/\/_slinkit\/assets\/[\w.-]+/g)) {
      seen[link] ??= await dev.get(link);
    }
  }
  return seen;
}

Deno.test("after each random edit, dev serves what a newly started dev does", async () => {
  const random = seeded(SEED);
  const makers = contents(random);
  let words = 0;
  const made = (path) => ({ [path]: makers[path](`w${words++}`) });
  await using dev = await startDev(Object.assign({}, ...Object.keys(makers).map(made)));
  const exists = (path) => existsSync(join(dev.root, path));
  await everything(dev);

  // In a shuffled cycle, so that every file has its turn.
  const order = Object.keys(makers).map((path) => [random.int(1e6), path])
    .sort((a, b) => a[0] - b[0]).map(([, path]) => path);
  const history = [];
  let [turn, working, missing] = [0, 0, undefined];
  for (let round = 0; round < ROUNDS; round++) {
    const [from, to] = [random.pick(PAGES), random.pick(PAGES)];
    if (missing) {
      dev.save(made(missing));
      history.push(`restore ${missing}`);
      missing = undefined;
    } else if (random.chance(0.2) && exists(missing = random.pick(order))) {
      dev.remove(missing);
      history.push(`remove ${missing}`);
    } else if (random.chance(0.3) && from !== to && exists(from)) {
      mkdirSync(dirname(join(dev.root, to)), { recursive: true });
      dev.rename(from, to);
      history.push(`rename ${from} ${to}`);
    }
    for (let count = 2; count > 0; count--) {
      const path = order[turn++ % order.length];
      const target = random.chance(0.5) ? `${path}.tmp` : path;
      dev.save({ [target]: made(path)[path] });
      dev.rename(target, path);
      history.push(`save ${path}`);
    }

    const served = await everything(dev);
    await using fresh = await startDev(dev.root);
    assert.deepEqual(served, await everything(fresh), `Seed ${SEED}: ${history.join(", ")}`);
    working += URLS.filter((url) => served[url].status === 200).length;
  }
  assert.ok(working > ROUNDS, "Too few pages worked for the comparison to mean anything.");
});
