/** Makes random configs whose functions share state, and the template code that calls them. */

/** What every config starts with. `db` and the variable stand for inputs that can't be traced. */
const OPENING = `
  const at = (name) => config.root + "/" + name;
  const query = () => {
    const db = new DatabaseSync(at("shop.db"), { readOnly: true });
    try { return db.prepare("select v from t").get().v; } finally { db.close(); }
  };
  const [titles, list, box, memo] = [new Map(), [], {}, new WeakMap()];
  let [count, cached] = [0, undefined];
  const early = query();
  // The full export that this one is compared with goes to another folder.
  config.ignores.add("_site/**");`;

/** Code that fills the shared state while the site is indexed. */
const WRITERS = [
  'config.addPreprocessor(NAME, "*", (data) => void titles.set(data.page.fileSlug, { title: data.title }))',
  'config.addPreprocessor(NAME, "md", (data, text) => void list.push(text.length))',
  "config.addCollection(NAME, (api) => api.getAll().map((it) => titles.set(it.fileSlug, it.data).size))",
  "config.addCollection(NAME, async (api) => box.tags = api.getAll().flatMap((it) => it.data.tags ?? []))",
  'config.addCollection(NAME, (api) => api.getFilteredByTag("post").map((it) => Object.assign(it, { mark: query() })))',
  'config.on("eleventy.before", async () => void (box.row = query()))',
  'config.on("eleventy.before", () => void list.push(fs.readFileSync(at("note.txt"), "utf8")))',
  'config.on("eleventy.contentMap", (map) => void (box.urls = Object.keys(map.urlToInputPath)))',
  "config.addGlobalData(NAME, () => (box.variable = process.env.RANDOM_CONFIG, 1))",
  'config.addGlobalData("row", query)',
  'config.addNunjucksGlobal("box", box)',
  'early.length % 2 && config.addTransform(NAME, pure((html) => html + "odd"))',
  "config.addLinter(NAME, (html) => void list.push(html.length))",
  `config.on("eleventy.after", ({ directories }) =>
    fs.writeFileSync(resolve(config.root, directories.output, "after.txt"), list.join() + count))`,
];

/**
 * Expressions for a helper's value, with the options that would declare each truthfully, if any can.
 * `posts` is a collection, or undefined in a function that gets none.
 */
const VALUES = [
  ['"text"', "{}"],
  ["posts?.map((it) => it.data.title).join()", "{}"],
  [
    "posts && (memo.get(posts) ?? memo.set(posts, posts.map((it) => it.data.title + it.rawInput).sort()).get(posts))",
    "{}",
  ],
  ["posts?.length && posts[0].mark", "{}"],
  ["posts?.reverse().length", "{}"],
  ["query()", '{ files: ["shop.db"] }'],
  ["early", '{ files: ["shop.db"] }'],
  ["early", "{ values: [early] }"],
  ['fs.readFileSync(at("note.txt"), "utf8")', '{ files: ["note.txt"] }'],
  ['fs.readFileSync(at("note.txt"), "utf8")', "{}"],
  ["process.env.RANDOM_CONFIG", "{}"],
  ['titles.get("p1")?.title', "{ values: [titles] }"],
  ["JSON.stringify(box)", "{ values: [box] }"],
  ["list.join()", "{ values: [list] }"],
  ["++count"],
  ["cached ??= posts?.[0]?.data.title"],
  ["list.push(count)"],
  ["posts?.length && (posts[0].mark = ++count)"],
  ['posts?.length && (posts.at(-1).data.title += "!")'],
];

/** How a helper wraps its value, and how a Nunjucks template unwraps it. */
const RESULTS = [
  ["`${VALUE}`", "{{ CALL }}"],
  ["Promise.resolve(`${VALUE}`)", "{{ CALL }}", "async"],
  ["({ value: `${VALUE}` })", "{{ (CALL).value }}"],
  ["({ get: () => `${VALUE}` })", "{{ (CALL).get() }}"],
  ["() => `${VALUE}`", "{% set call = CALL %}{{ call() }}"],
];

/** Filters that hand out the shared state itself, with their true options and what reads a result. */
const LOOKUPS = [
  ['() => titles.get("p1")', "{ values: [titles] }", "(CALL).title"],
  ["async () => box", "{ values: [box] }", "CALL | dump"],
  ["() => list", "{ values: [list] }", "(CALL).reverse()"],
];

/** Returns a config's source, and Nunjucks snippets that use its functions. */
export function randomConfig({ pick, int }) {
  const [lines, snippets] = [[], []];
  const name = () => `n${lines.length}`;
  for (let n = 1 + int(4); n > 0; n--) lines.push(pick(WRITERS).replace("NAME", `"${name()}"`));

  for (let n = 2 + int(4); n > 0; n--) {
    const [value, options] = pick(VALUES);
    const declare = (code) => options && int(4) > 0 ? `pure(${code}, ${options})` : code;
    const text = declare(`(posts) => \`\${${value}}\``);
    const [result, use, async = ""] = pick(RESULTS);
    const wrapped = declare(`${async} (posts) => ${result.replace("VALUE", () => value)}`);
    const posts = pick(["collections.post", "collections.post", "collections.red"]);
    const [lookUp, closure, read] = pick(LOOKUPS);
    const id = name();
    const [line, snippet] = pick([
      [`addFilter("${id}", ${wrapped})`, use.replace("CALL", `${posts} | ${id}`)],
      [`addFilter("${id}", ${wrapped})`, use.replace("CALL", `${posts} | ${id}`)],
      [`addShortcode("${id}", ${text})`, `{% ${id} ${posts} %}`],
      [
        `addShortcode("${id}", ${declare(`async (posts) => \`\${${value}}\``)})`,
        `{% ${id} ${posts} %}`,
      ],
      [
        `addPairedShortcode("${id}", ${declare(`(inner, posts) => inner + (${value})`)})`,
        `{% ${id} ${posts} %}{{ title }}{% end${id} %}`,
      ],
      [
        `addFilter("${id}", ${int(4) > 0 ? `pure(${lookUp}, ${closure})` : lookUp})`,
        `{{ ${read.replace("CALL", `0 | ${id}`)} }}`,
      ],
      [`addNunjucksGlobal("${id}", ${text})`, `{{ ${id}(${posts}) }}`],
      [`addGlobalData("${id}", () => ${text})`, `{{ ${id}(${posts}) }}`],
      [`addTransform("${id}", ${declare(`${async} (html, _, posts) => html + (${value})`)})`, ""],
    ]);
    lines.push(`config.${line}`);
    snippets.push(snippet);
  }
  const source = `
    import fs from "node:fs";
    import { resolve } from "node:path";
    import { DatabaseSync } from "node:sqlite";
    import { pure } from "slinkit";
    export default (config) => {
      ${OPENING}
      ${lines.join(";\n")};
      return { markdownTemplateEngine: "njk" };
    };`;
  return { source, snippets };
}
