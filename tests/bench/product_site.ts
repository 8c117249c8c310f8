/** A product page and its layout, for Slinkit and for a bare Hono app. */

export const LAYOUT = `doctype html
html(lang="en")
  head
    meta(charset="utf-8")
    meta(name="viewport" content="width=device-width")
    title= title
  body
    nav: ul
      each name in ["shop", "sale", "new", "about", "help", "account"]
        li: a(href=\`/\${name}/\`)= name
    main(data-page=slinkit.page)!= content
    footer: p A shop that sells nothing`;

export const PAGE = `h1= product.name
p= product.description
ul
  each it in product.related
    li: a(href=\`/product/\${it.id}/\`) #{it.name} for #{it.price.toFixed(2)}`;

/** What both apps load for an id. */
export function load(id) {
  const name = `Product ${id}`;
  const related = Array.from({ length: 20 }, (_, n) => ({ id: n, name: `Product ${n}`, price: n }));
  return { title: name, product: { name, description: "Soft & warm. ".repeat(40), related } };
}

const dataFile = (more) =>
  `const load = ${load};
  export default { dynamic: { ${more}, load: ({ request }) => load(request.params.id) } };`;

/** The same page twice: at /product/:id/ for each request, and at /shared/:id/ with `maxAge`. */
export const PRODUCT_SITE = {
  "_layouts/index.pug": LAYOUT,
  "product.pug": PAGE,
  "product.11tydata.js": dataFile('path: "/product/:id/"'),
  "shared.pug": PAGE,
  "shared.11tydata.js": dataFile('path: "/shared/:id/", maxAge: 60'),
};
