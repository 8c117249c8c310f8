/** A root layout and a blog layout, each with a container. */
export const LAYOUTS = {
  "_layouts/index.pug": [
    "doctype html",
    "html",
    "  head",
    "    title= title",
    "  body",
    "    nav Site menu",
    "    main(data-page=slinkit.page)!= content",
  ].join("\n"),
  "_layouts/blog.pug": "aside Blog menu\narticle(data-page=slinkit.page)!= content",
};
