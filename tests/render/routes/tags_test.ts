import assert from "node:assert/strict";
import { exported, exportErrors } from "../../support/sites.ts";

const WHOLE = { "slinkit.config.js": "export default (config) => config.setWholeSlugs(true)" };
const posts = (...tags) =>
  Object.fromEntries(
    tags.map((it, n) => [`${"abcde"[n]}.md`, `---\ndate: 2020-01-0${n + 1}\ntags: ${it}\n---`]),
  );
const tagPages = (more = "") => ({
  "tags.liquid": "---\npagination: { data: collections.all, groupBy: tags, size: 10 }\n" +
    `eleventyExcludeFromCollections: true\n${more}\n---\n` +
    '{{ pagination.group }}:{{ pagination.items | map: "fileSlug" | join: "" }}',
});
const CLASSIC = {
  "tags.liquid": "---\npagination: { data: collections, size: 1, alias: tag, filter: [all] }\n" +
    'permalink: "/tags/{{ tag | slugify }}/"\n---\n{{ tag }}:{{ collections[tag] | map: "fileSlug" | join: "" }}',
};

/** The text of each tag's page, by its folder. */
const pagesOf = ({ files }) =>
  Object.fromEntries(
    Object.entries(files).filter(([path]) => path.startsWith("tags/"))
      .map(([path, text]) => [path.slice(5, -"/index.html".length), text]),
  );

Deno.test("tags are read without the spaces and commas around them", async () => {
  const site = await exported({
    ...posts(
      "travel, food,",
      "food",
      '[" food ", null, ""]',
      "旅，food",
      "[cafe\u0301, caf\u00e9]",
    ),
    ...tagPages(),
  });
  assert.deepEqual(pagesOf(site), {
    travel: "travel:a",
    food: "food:abcd",
    旅: "旅:d",
    cafe: "café:e",
  });
});

Deno.test("an Eleventy site keeps those spaces", async () => {
  const { files } = await exported({
    "eleventy.config.mjs": "export default () => {}",
    "a.liquid": "---\ntags: travel, food\n---\n{{ tags | json }}",
  });
  assert.equal(files["a/index.html"], '["travel"," food"]');
});

Deno.test("a tag that looks like a number or a date is what was typed", async () => {
  const site = await exported({
    ...posts("2024", '["2024", 3.10, 3.1, 007]', "0", "2020-05-01"),
    ...tagPages(),
  });
  assert.deepEqual(pagesOf(site), {
    "2024": "2024:ab",
    "3-10": "3.10:b",
    "3-1": "3.1:b",
    "007": "007:b",
    "0": "0:c",
    "2020-05-01": "2020-05-01:d",
  });
});

for (
  const [kind, template] of Object.entries({
    "groupBy": tagPages(),
    "groupBy and a permalink": tagPages('permalink: "/tags/{{ pagination.group | slugify }}/"'),
    "a pagination of the collections": CLASSIC,
  })
) {
  Deno.test(`tags that differ in case share a page, with ${kind}`, async () => {
    const site = await exported({ ...posts("PHP", "[php, Ёж]", "[PHP, Php, ёж]"), ...template });
    const pages = Object.entries(pagesOf(site)).map((it) => it.join(" ").toLowerCase());
    assert.deepEqual(pages.sort(), ["php php:abc", "yozh ёж:bc"]);
  });

  Deno.test(`with whole slugs each tag has a page of its own, with ${kind}`, async () => {
    const tags = [
      "[C, C++, Python入門, .NET, CI/CD]",
      '[C#, Python応用, NET, 🎉, "..", ";)", हिन्दी]',
    ];
    const site = await exported({ ...WHOLE, ...posts(...tags), ...template });
    assert.deepEqual(pagesOf(site), {
      "c": "C:a",
      "c-plus-plus": "C++:a",
      "c-sharp": "C#:b",
      "python入門": "Python入門:a",
      "python応用": "Python応用:b",
      "dot-net": ".NET:a",
      "net": "NET:b",
      "ci-cd": "CI/CD:a",
      "🎉": "🎉:b",
      "2e-2e": "..:b",
      "3b-29": ";):b",
      "हिन्दी": "हिन्दी:b",
    });
    assert.deepEqual(site.warnings, []);
  });

  Deno.test(`a real collision names the posts, with ${kind}`, async () => {
    const errors = await exportErrors({ ...posts("node.js", "other", "node js"), ...template });
    assert.match(errors, /\/tags\/node-js\//);
    assert.match(errors, /"node\.js", from \.\/a\.md/);
    assert.match(errors, /"node js", from \.\/c\.md/);
    assert.doesNotMatch(errors, /pageNumber/);
  });
}

Deno.test("without whole slugs a tag keeps its URL until another has it too", async () => {
  const site = await exported({
    ...posts("[C++, PHP, Python入門, F#]", "[C#, php, Python応用]"),
    ...tagPages(),
  });
  assert.deepEqual(pagesOf(site), {
    "f": "F#:a",
    "c-plus-plus": "C++:a",
    "c-sharp": "C#:b",
    "php": "PHP:ab",
    "python入門": "Python入門:a",
    "python応用": "Python応用:b",
  });
  assert.match(
    site.warnings.join("\n"),
    /tags\.liquid: "C#" has the folder c-sharp.*\n.*setWholeSlugs/,
  );
});

Deno.test("two cases keep two pages where the site gives them two URLs", async () => {
  const template = tagPages(
    'permalink: "/tags/{{ pagination.group }}-{{ pagination.items[0].fileSlug }}/"',
  );
  const site = await exported({ ...posts("PHP", "php"), ...template });
  assert.deepEqual(pagesOf(site), { "PHP-a": "PHP:a", "php-b": "php:b" });
});

Deno.test("categories that differ in case share a page, in the order of their dates", async () => {
  const post = (day, name) => `---\ndate: 2020-01-0${day}\ncategory: ${name}\n---`;
  const site = await exported({
    "slinkit.config.js": "export default (config) => config.addCategories()",
    "a.md": post(1, "Travel"),
    "b.md": post(2, "travel"),
    "c.md": post(3, "Travel"),
    "tags.liquid": tagPages()["tags.liquid"].replace(
      "all, groupBy: tags",
      "categories, groupBy: true",
    ),
  });
  assert.deepEqual(pagesOf(site), { travel: "Travel:abc" });
});

Deno.test("a tag has its page even where it is all, a dash, or a filtered one in capitals", async () => {
  const template = tagPages()["tags.liquid"].replace("size: 10", "size: 10, filter: [posts]");
  const site = await exported({
    ...WHOLE,
    ...posts("[posts, all, A]", '[posts, Posts, "-", a]'),
    "tags.liquid": template,
  });
  assert.deepEqual(pagesOf(site), { all: "all:a", a: "A:ab", posts: "Posts:b", "2d": "-:b" });
});
