/** The floor for a per-request page: a Hono app that renders the same two templates. */

import { Hono } from "hono";
import pug from "pug";
import { LAYOUT, load, PAGE } from "./product_site.ts";

const [layout, page] = [LAYOUT, PAGE].map((text) => pug.compile(text));
const app = new Hono().get("/product/:id/", (c) => {
  const data = load(c.req.param("id"));
  return c.html(layout({ ...data, content: page(data), slinkit: { page: "product" } }));
});
Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[0]) }, app.fetch);
