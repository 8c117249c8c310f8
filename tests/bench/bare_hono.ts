/** The floor for serving: a Hono app that returns one file's bytes. */

import { Hono } from "hono";

const bytes = Deno.readFileSync(Deno.args[0]);
const app = new Hono().get(
  "*",
  (c) => c.body(bytes, 200, { "content-type": "text/html; charset=utf-8" }),
);
Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[1]) }, app.fetch);
