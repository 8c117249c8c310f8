/** Pug layouts, Sass, scripts, tags, pagination, navigation and highlighted code, for two tools. */

import { inFolder, makePosts } from "./posts.ts";

const SECTIONS = ["work", "about", "contact", "uses", "talks", "now"];

const sheet = (name) =>
  `@use "tokens";\n.${name} { padding: tokens.$gap; a { &:hover { top: 0 } } }\n`;
const script = (name) =>
  `import { mark } from "./_includes/mark.js";\nexport default () => mark("${name}");\n`;

function site(count, { container, filters }) {
  const list = "ul\n  each post in pagination.items\n    li: a(href=post.url)= post.data.title\n";
  return {
    ...inFolder("posts", makePosts(count, { rich: true })),
    "posts/posts.json": '{ "layout": "post.pug", "tags": ["post"] }',
    "_includes/_tokens.scss": "$gap: 1rem;\n",
    "_includes/mark.js": "export const mark = (name) => document.body.classList.add(name);\n",
    "_layouts/base.pug": `doctype html\nhtml(lang="en")\n  head\n    title= title\n  body\n` +
      `    nav!= ${filters}eleventyNavigationToHtml(${filters}eleventyNavigation(collections.all))\n` +
      `    main${container}!= content\n`,
    "_layouts/blog.pug":
      `---\nlayout: base.pug\n---\naside\n  each post in collections.post.slice(-5)\n` +
      `    a(href=post.url)= post.data.title\ndiv${container}!= content\n`,
    "_layouts/post.pug": "---\nlayout: blog.pug\n---\nh1= title\neach tag in tags\n" +
      `  a(href="/tags/" + tag + "/")= tag\narticle${container}!= content\n`,
    ...Object.fromEntries(["base", "blog", "post"].map((it) => [`_layouts/${it}.scss`, sheet(it)])),
    ...Object.fromEntries(SECTIONS.flatMap((name, order) => [
      [
        `${name}.pug`,
        `---\nlayout: base.pug\neleventyNavigation: { key: ${name}, order: ${order} }\n---\nh1 ${name}\n`,
      ],
      [`${name}.scss`, sheet(name)],
      [`${name}.mjs`, script(name)],
    ])),
    "index.pug":
      `---\nlayout: blog.pug\npagination: { data: collections.post, size: 20, reverse: true }\n---\n${list}`,
    "tags.njk":
      "---\nlayout: blog.pug\npagination: { data: collections, size: 1, alias: tag, filter: [all, post] }\n" +
      "permalink: /tags/{{ tag }}/\n---\n" +
      '{% for post in collections[tag] %}<a href="{{ post.url }}">{{ post.data.title }}</a>{% endfor %}\n',
  };
}

/** Eleventy gets the same features from its official plugins, and the same Sass and esbuild. */
function eleventyConfig(resolve) {
  return `import { readdirSync, writeFileSync } from "node:fs";
    import pug from "${resolve("@11ty/eleventy-plugin-pug")}";
    import navigation from "${resolve("@11ty/eleventy-navigation")}";
    import highlight from "${resolve("@11ty/eleventy-plugin-syntaxhighlight")}";
    import * as sass from "${resolve("sass")}";
    import esbuild from "${resolve("esbuild")}";

    export default function (config) {
      for (const plugin of [navigation, highlight, pug]) config.addPlugin(plugin);
      config.addGlobalData("nav", () => ({
        eleventyNavigation: config.getFilter("eleventyNavigation"),
        eleventyNavigationToHtml: (...args) => config.getFilter("eleventyNavigationToHtml")(...args),
      }));
      config.on("eleventy.after", async () => {
        const files = [".", "_layouts"].flatMap((it) => readdirSync(it).map((name) => it + "/" + name));
        for (const file of files.filter((it) => it.endsWith(".scss"))) {
          const { css } = sass.compile(file, { loadPaths: ["_includes"], style: "compressed" });
          writeFileSync("_site/" + file.split("/").pop() + ".css", css);
        }
        const entryPoints = files.filter((it) => it.endsWith(".mjs") && !it.includes("config"));
        await esbuild.build({ entryPoints, bundle: true, minify: true, format: "esm", outdir: "_site" });
      });
      return { dir: { layouts: "_layouts" } };
    }`;
}

/** By tool, a function from the number of posts to the site's files. */
export const RICH = {
  slinkit: (count) => site(count, { container: "(data-page=slinkit.page)", filters: "" }),
  eleventy: (count) => ({
    ...site(count, { container: "", filters: "nav." }),
    "eleventy.config.mjs": eleventyConfig(import.meta.resolve),
  }),
};
