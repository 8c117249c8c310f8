/** Markdown posts in a chain of three layouts, for each tool. Only Slinkit's has containers. */

import { inFolder, makePosts } from "./posts.ts";

const links = (names) => names.map((name) => `<li><a href="/${name}/">${name}</a></li>`).join("");

function layouts({ container, title, inner }) {
  return {
    base:
      `<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>${title}</title>\n` +
      `<meta name="viewport" content="width=device-width">\n</head>\n<body>\n` +
      `<nav><ul>${links(["posts", "work", "about", "contact"])}</ul></nav>\n` +
      `<main${container}>${
        inner("blog")
      }</main>\n<footer><p>A benchmark</p></footer>\n</body>\n</html>\n`,
    blog: `<aside><h2>Blog</h2><ul>${links(["latest", "archive", "topics"])}</ul></aside>\n` +
      `<div${container}>${inner("post")}</div>\n`,
    post: `<header><h1>${title}</h1></header>\n<article${container}>${inner()}</article>\n`,
  };
}

function nunjucksSite(count, container) {
  const { base, blog, post } = layouts({
    container,
    title: "{{ title }}",
    inner: () => "{{ content | safe }}",
  });
  return {
    ...inFolder("posts", makePosts(count)),
    "posts/posts.json": '{ "layout": "post.njk" }',
    "_includes/base.njk": base,
    "_includes/blog.njk": `---\nlayout: base.njk\n---\n${blog}`,
    "_includes/post.njk": `---\nlayout: blog.njk\n---\n${post}`,
  };
}

/** By tool, a function from the number of posts to the site's files. */
export const PLAIN = {
  slinkit: (count) => nunjucksSite(count, ' data-page="{{ slinkit.page }}"'),
  eleventy: (count) => nunjucksSite(count, ""),
  hugo(count) {
    const { base, blog, post } = layouts({
      container: "",
      title: "{{ .Title }}",
      inner: (name) => name ? `{{ partial "${name}.html" . }}` : "{{ .Content }}",
    });
    return {
      ...inFolder("content/posts", makePosts(count)),
      "config.toml": 'baseURL = "/"\n' +
        'disableKinds = ["home", "section", "taxonomy", "term", "RSS", "sitemap", "404"]\n',
      "layouts/_default/single.html": base,
      "layouts/partials/blog.html": blog,
      "layouts/partials/post.html": post,
    };
  },
};

/** The same, with a home page that lists the titles of all posts, newest first. */
export const WITH_LIST = {
  slinkit: (count) => ({
    ...PLAIN.slinkit(count),
    "index.njk": "---\nlayout: base.njk\neleventyExcludeFromCollections: true\n---\n" +
      "<ol>{% for it in collections.all | reverse %}" +
      '<li><a href="{{ it.url }}">{{ it.data.title }}</a></li>{% endfor %}</ol>',
  }),
  hugo(count) {
    const files = PLAIN.hugo(count);
    return {
      ...files,
      "config.toml": files["config.toml"].replace('"home", ', ""),
      "layouts/index.html": "<html><head></head><body><ol>{{ range .Site.RegularPages }}" +
        '<li><a href="{{ .RelPermalink }}">{{ .Title }}</a></li>{{ end }}</ol></body></html>',
    };
  },
};
