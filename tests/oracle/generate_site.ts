/** Small, untidy Eleventy sites from a seed. Every page prints what it can see of the site. */

import { seeded } from "../support/random.ts";

/** What a generated config throws where a collection is made or read before it is complete. */
export const READ_EARLY = "read too early";

const FOLDERS = [
  "",
  "",
  "blog/",
  "blog/",
  "blog/2020/",
  "blog/2020/old/",
  "docs/",
  "docs/api/",
  "p/",
];
const TAGS = ["post", "page", "note", "two words"];
const DECLARED = ["latest", "byTitle", "names", "groups", "note"];

const FUNCTIONS = {
  latest: (tag) => `api.getFilteredByTag("${tag}").reverse()`,
  byTitle: (_, input) =>
    `api.getFilteredByGlob("${input}/blog/**").sort((a, b) => a.inputPath < b.inputPath ? -1 : 1)`,
  names: () => "[...new Set(api.getAll().flatMap((it) => it.data.tags ?? []))].sort()",
  groups: (tag) => `({ first: api.getFilteredByTag("${tag}"), rest: api.getAllSorted().slice(1) })`,
  note: () => 'api.getFilteredByTags("note", "post")',
};

const json = JSON.stringify;

/** The files of one site. `name` is its folder, from which its config names every path. */
export function generateSite(seed, name) {
  const random = seeded(seed);
  const { chance, pick, int } = random;
  const some = (items, probability) => items.filter(() => chance(probability));
  const declared = some(DECLARED, 0.4);
  const files = {};

  /** Data that any level of the cascade may hold. */
  function data(level, { tags = 0.3, layouts = ["base.njk", "inner.liquid", "inner"] } = {}) {
    const values = {};
    if (chance(0.4)) values.title = `${pick(["Red", "Grün", "It's"])} ${level}`;
    if (chance(0.3)) values[chance(0.15) ? "override:list" : "list"] = [level, int(3)];
    if (chance(0.3)) values.deep = { [pick(["a", "b"])]: level, inner: { list: [level] } };
    if (chance(tags)) values.tags = chance(0.4) ? pick(TAGS) : some(TAGS, 0.4);
    if (layouts.length > 0 && chance(0.3)) values.layout = pick(layouts);
    if (chance(0.15)) {
      values.eleventyComputed = pick([
        { label: `{{ title }} at {{ page.url }} by ${level}` },
        { title: `Computed {{ page.fileSlug }}` },
        { deep: { b: "{{ title }}!" } },
        { label: "all:{{ collections.all | count }}" },
      ]);
    }
    return values;
  }

  function addDataFile(stem, values) {
    const ending = pick([".json", ".11tydata.json", ".11tydata.js"]);
    const computed = pick([
      "label: (data) => `${data.title}:${data.page.filePathStem}`",
      'extra: (data) => "post:" + data.collections.post?.length',
      "permalink: (data) => data.pagination ? data.permalink : `/c${data.page.inputPath.slice(1)}/`",
      "permalink: (data) => data.deep.b && !data.pagination ? false : data.permalink",
    ]);
    files[stem + ending] = !ending.endsWith(".js")
      ? json(values)
      : chance(0.5)
      ? `export default async () => (${json(values)});`
      : `export default { ...${json(values)}, eleventyComputed: { ${computed} } };`;
  }

  function pagination() {
    const lists = [...TAGS.slice(0, 3), ...declared, ...declared, "all"];
    const source = pick([
      "things",
      "site.menu",
      "collections",
      ...lists.map((it) => `collections.${it}`),
    ]);
    const options = { data: source, size: pick([1, 1, 2, 3]) };
    // The order of the collections' names is that in which Eleventy happened to read the files.
    if (source === "collections") return { ...options, size: 99, filter: ["all"] };
    if (chance(0.4)) options.alias = "entry";
    for (
      const flag of some(["reverse", "addAllPagesToCollections", "generatePageOnEmptyData"], 0.2)
    ) {
      options[flag] = true;
    }
    return options;
  }

  const folders = new Set();
  const count = 3 + int(8);
  for (let index = 0; index < count; index++) {
    const [folder, format] = [
      pick(FOLDERS),
      pick(["md", "njk", "njk", "liquid", "html", "11ty.js", "own", "own.js"]),
    ];
    const isFirst = !folders.has(folder);
    const stem = isFirst && chance(0.3) ? "index" : `${chance(0.2) ? "2021-03-04-" : ""}n${index}`;
    folders.add(folder);
    const own = data(`page${index}`, { tags: 0.6 });
    const beside = chance(0.25) ? data(`own${index}`) : undefined;
    if (chance(0.5)) own.date = `2020-0${1 + int(3)}-0${1 + int(3)}`;
    const paginates = index > 0 && chance(0.3);
    if (paginates) (beside ?? own).pagination = pagination();
    if (chance(0.3)) {
      const number = paginates ? "{{ pagination.pageNumber }}" : "";
      const link = `/to/${index}/{{ page.fileSlug }}${number}${pick(["/", ".html"])}`;
      if (!format.endsWith(".js")) own.permalink = !paginates && chance(0.2) ? false : link;
    }
    if (chance(0.15)) own.eleventyExcludeFromCollections = pick([true, ["post"]]);
    if (!paginates && own.eleventyExcludeFromCollections !== true) own.plain = true;
    if (chance(0.05)) own.eleventyImport = { collections: [pick(["post", ...declared])] };
    if (own.eleventyImport) delete own.plain;
    if (beside) addDataFile(`src/${folder}${stem}`, beside);
    files[`src/${folder}${stem}.${format}`] = format.endsWith(".js")
      ? `export const data = ${
        json(own)
      };\nexport function render(data) { return this.report(data); }`
      : `---json\n${json(own)}\n---\n${REPORT}`;
  }
  const plain = Object.values(files).filter((text) => text.includes('"plain":true')).length;

  for (const folder of some(["blog", "blog/2020", "docs", "docs/api", "p"], 0.4)) {
    addDataFile(`src/${folder}/${folder.split("/").at(-1)}`, data(folder));
  }
  const layout = (values, text) => `---json\n${json(values)}\n---\n${text}`;
  return {
    ...files,
    "src/_data/things.json": json(["x", "y", "z"].slice(int(4))),
    "src/_data/date.json": '"2019-05-06"',
    "src/_data/deep.js": `export default ${json({ a: "global", inner: { list: ["global"] } })};`,
    "src/_data/site/menu.json": json({ home: 1, about: 2 }),
    "src/_includes/base.njk": layout(
      data("base", { tags: 0.05, layouts: [] }),
      "<main>{{ title }}|{{ content | safe }}</main>",
    ),
    "src/_includes/inner.liquid": layout(
      data("inner", { tags: 0.1, layouts: ["base.njk"] }),
      "<div>{{ label }}|{{ content }}</div>",
    ),
    "eleventy.config.js": configOf({
      name,
      plain,
      global: data("config", { tags: 0, layouts: [] }),
      collections: declared.map((it) => [it, FUNCTIONS[it](pick(TAGS), `${name}/src`)]),
    }),
  };
}

/** The same call in Liquid and in Nunjucks. */
const REPORT =
  "{% report page, title, label, extra, list, deep, tags, entry, pagination, collections %}";

function configOf({ name, plain, global, collections }) {
  const adders = collections.map(([key, expression]) =>
    `config.addCollection("${key}", (api) => (check(api), ${expression}));`
  );
  return `
    function check(api) {
      if (api.getAll().filter((it) => it.data.plain).length < ${plain}) throw new Error("${READ_EARLY}");
    }
    const brief = (_, value) => value?.inputPath && value.data ? value.inputPath + " " + value.url : value;
    function report(page, title, label, extra, list, deep, tags, entry, pagination, collections) {
      const { url, outputPath, fileSlug, filePathStem, date } = page;
      const { items, hrefs, href, pageNumber } = pagination ?? {};
      // Eleventy computes a paginated page's data before the collections are complete.
      const isShort = /^all:[0-9]*$/.test(label) && label !== "all:" + collections.all.length ||
        typeof extra === "string" && extra.startsWith("post:") && extra !== "post:" + collections.post?.length;
      if (isShort) throw new Error("${READ_EARLY}");
      const names = pagination?.data === "collections";
      const lists = Object.entries(collections).sort(([a], [b]) => a < b ? -1 : 1);
      return "<pre>" + [
        { url, outputPath, fileSlug, filePathStem, date },
        { title, label, extra, list, deep, tags, entry },
        { items: names ? items.toSorted() : items, hrefs, href, pageNumber },
        ...lists,
      ].map((part) => JSON.stringify(part, brief)).join("\\n") + "</pre>";
    }
    export default function (config) {
      config.addFilter("count", (list) => list?.length);
      config.addShortcode("report", report);
      const reportOf = (d) =>
        report(d.page, d.title, d.label, d.extra, d.list, d.deep, d.tags, d.entry, d.pagination, d.collections);
      config.addJavaScriptFunction("report", reportOf);
      config.addTemplateFormats("own,own.js");
      config.addExtension("own", { compile: (text) => text.includes("report") ? reportOf : () => text });
      config.addExtension("own.js", {
        key: "11ty.js",
        compile: () => function (data) { return this.defaultRenderer(data); },
      });
      for (const [key, value] of Object.entries(${json(global)})) config.addGlobalData(key, value);
      ${adders.join("\n")}
      return { dir: { input: "${name}/src", output: "${name}/_site" } };
    }`;
}
