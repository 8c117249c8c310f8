import assert from "node:assert/strict";
import { openSite } from "../support/sites.ts";

const CHAIN = {
  "_layouts/index.pug":
    "doctype html\nhtml\n  head\n    title T\n  body(data-page=slinkit.page) !{content}",
  "_layouts/blog-navigation.pug": "aside Contents\nmain(data-page=slinkit.page) !{content}",
  "_layouts/blog-post.pug":
    "---\nlayout: blog-navigation\n---\nimg(alt='')\nsection(data-page=slinkit.page) !{content}",
  "very-cool-post.md": "---\nlayout: blog-post\n---\n# A post",
};

const containers = (html) =>
  [...html.matchAll(/<(\w+) data-page="(.*?)"/g)].map((it) => it.slice(1));

async function sheetsOf(get, url) {
  const links = (await get(url)).matchAll(/<link rel="stylesheet" href="(.*?)">/g);
  return await Promise.all([...links].map(([, href]) => get(href)));
}

Deno.test("a container is named for the page inside it", async () => {
  const { get, warnings } = await openSite({
    "_layouts/blog-post.pug":
      "html\n  body\n    nav\n      a(href='/') Home\n    main(data-page=slinkit.page)\n      | !{content}",
    "very-cool-post.md": "---\nlayout: blog-post\n---\n# A post\n\nWith text.",
  });
  assert.match(
    await get("/very-cool-post/"),
    /<nav>.*<\/nav><main data-page="very-cool-post"><h1>A post<\/h1>\n<p>With text.<\/p>\n<\/main>/,
  );
  assert.deepEqual(warnings, []);
});

Deno.test("each container of a chain is named for what is inside it", async () => {
  const { get, warnings } = await openSite(CHAIN);
  assert.deepEqual(containers(await get("/very-cool-post/")), [
    ["body", "_layouts/blog-navigation"],
    ["main", "_layouts/blog-post"],
    ["section", "very-cool-post"],
  ]);
  assert.deepEqual(warnings, []);
});

Deno.test("a page's sheet is scoped to the page", async () => {
  const { get } = await openSite({
    ...CHAIN,
    "about-me.md": "Hello",
    "about-me.scss": "main { background: black; color: white }\np { font-family: 'Comic Sans MS' }",
  });
  assert.deepEqual(await sheetsOf(get, "/about-me/"), [
    '[data-page="about-me"] main{background:#000;color:#fff}' +
    '[data-page="about-me"] p{font-family:"Comic Sans MS"}',
  ]);
});

Deno.test("a layout's sheet is scoped to the layout, nested rules included", async () => {
  const { get } = await openSite({
    ...CHAIN,
    "_layouts/blog-post.scss":
      "p { font-family: Papyrus }\ncode { top: 0; span.line-highlighter { background: orange } }",
  });
  const scope = '[data-page="_layouts/blog-post"]';
  assert.deepEqual(await sheetsOf(get, "/very-cool-post/"), [
    `${scope} p{font-family:Papyrus}${scope} code{top:0}` +
    `${scope} code span.line-highlighter{background:orange}`,
  ]);
});

Deno.test("content beside its container, not inside it, gets a warning with the fix", async () => {
  const { get, warnings } = await openSite({
    "_layouts/index.pug": "html\n  body\n    main(data-page=slinkit.page)\n    | !{content}",
    "post.md": "# A post",
  });
  await get("/post/");
  assert.match(
    warnings.join(),
    /^_layouts\/index.pug:3: .* does not hold .*\n.*indent `!= content`/,
  );
});
