import assert from "node:assert/strict";
import { join } from "node:path";
import { parseAllRedirects } from "@netlify/redirect-parser";
import { config, page } from "../../support/pages.ts";
import { asVisited, readPartial } from "../../support/partials.ts";
import { shop } from "../../support/shop.ts";
import { exported, exportErrors, openSite } from "../../support/sites.ts";

async function rulesOf({ output }) {
  const { redirects, errors } = await parseAllRedirects({
    redirectsFiles: [join(output, "_redirects")],
  });
  assert.deepEqual(errors, []);
  return redirects.map(({ from, to, status, force }) =>
    `${from} ${to} ${status}${force ? "!" : ""}`
  );
}

Deno.test("`paths` are exported as static pages, and are in the sitemap", async () => {
  const { files, root, warnings } = await exported(shop());
  assert.match(files["product/1/index.html"], /<title>Hat<\/title>/);
  assert.deepEqual(Object.keys(files).filter((it) => /^product.*html$/.test(it)), [
    "product/1/index.html",
  ]);
  const partial = await readPartial((url) => files[url.slice(1)], "/_slinkit/page/product/1.json");
  assert.deepEqual([partial.html, partial.dynamic], [
    asVisited(files["product/1/index.html"]),
    undefined,
  ]);
  assert.deepEqual(files["sitemap.xml"].match(/(?<=<loc>https:\/\/shop.example)[^<]*/g), [
    "/",
    "/product/1/",
    "/thanks/",
  ]);
  assert.equal(await (await openSite(root)).get("/sitemap.xml"), files["sitemap.xml"]);
  assert.match(warnings.join("\n"), /^order.pug: \/order\/:id\/ is dynamic/m);
  assert.doesNotMatch(warnings.join("\n"), /product/);
});

Deno.test("a listed path whose `load` gives no page stops the export", async () => {
  const errors = await exportErrors({
    "a.md": "",
    "a.11tydata.js": `export default { dynamic: {
      path: "/a/:id/", paths: ["/a/1/"], load: () => new Response(null, { status: 404 }) } };`,
  });
  assert.match(errors, /^a.md: For \/a\/1\/, load gave a Response with status 404/);
});

Deno.test("with a server's origin, guarded pages stay out, and one rule hands over the rest", async () => {
  const result = await exported({
    ...shop(`config.setServerOrigin("https://app.example/");
      config.amendServer((app) => app.post("/thanks/", (c) => c.text("Posted")));`),
    "_redirects": "/old /thanks/ 301\n/* /404.html 404",
  });
  assert.deepEqual(result.warnings, []);
  assert.doesNotMatch(JSON.stringify(result.files), /MEMBERS/);
  assert.deepEqual(await rulesOf(result), [
    "/thanks/ https://app.example/thanks/ 200!",
    "/_slinkit/page/thanks.json https://app.example/_slinkit/page/thanks.json 200!",
    "/_slinkit/page/thanks/index.html.json https://app.example/_slinkit/page/thanks/index.html.json 200!",
    "/old /thanks/ 301",
    "/* https://app.example/:splat 200",
    "/* /404.html 404",
  ]);
});

Deno.test("an origin with a path is refused", async () => {
  const errors = await exportErrors(config(`config.setServerOrigin("https://app.example/shop");`));
  assert.match(errors, /^slinkit.config.mjs:2.*not an origin/);
});

Deno.test("no redirect stands where Netlify would take it for the page that it leads to", async () => {
  const result = await exported({
    "about.md": page({ redirectFrom: ["/about.html", "/me.html"] }),
    "work.md": page({ permalink: "/work.html", redirectFrom: "/work/" }),
  });
  assert.deepEqual(["about.html", "me.html", "work/index.html"].map((it) => it in result.files), [
    false,
    true,
    true,
  ]);
  assert.deepEqual(await rulesOf(result), ["/about.html /about/ 301!", "/me.html /about/ 301!"]);
});
