import assert from "node:assert/strict";
import { exported } from "../../support/sites.ts";

/** `@` stands where the prefix belongs. */
const PAGE = `<svg><use href="@/i.svg#a"></use><image xlink:href="@/i.svg"></image></svg>
<svg><a href="@/a/"><rect fill="url(@/i.svg#b)" mask="url(#c)"></rect></a></svg>
<div style="background:url(@/i.svg), url('@/j.svg'), url(&quot;@/k.svg&quot;)"></div>
<style>@import "@/a.css"; p{background:URL( @/i.svg )} /* url(/no) */ p::after{content:"url(/no)"}
q{background:image-set("@/a.png" 1x, url("@/b.png") 2x)} b{background:url(//c.example/a)}</style>
<meta property="og:image" content="@/i.svg"><meta name="twitter:image" content="@/i.svg">
<meta name="description" content="/no"><meta property="og:image:alt" content="/no">
<link rel="preload" as="image" imagesrcset="@/i.svg 1x, @/j.svg 2x">
<img data-src="@/i.svg" data-srcset="@/i.svg 1x" data-path="/no"><A HREF="@/a/">a</A>
<template><img src="@/i.svg"></template><my-player src="@/a.mp4"></my-player>
<pre>url(/no) href="/no"</pre>`;

for (const plugin of ["", "config.addPlugin(htmlBase)"]) {
  Deno.test(`the prefix reaches each URL of a page once${plugin && ", beside htmlBase"}`, async () => {
    const { files } = await exported({
      "slinkit.config.js":
        `import { htmlBase } from "slinkit"; export default (config) => { ${plugin} }`,
      "index.html": PAGE.replaceAll("@/", "/"),
      "done.html": PAGE.replaceAll("@/", "/docs/"),
    }, { pathPrefix: "/docs/" });
    assert.equal(files["index.html"], PAGE.replaceAll("@/", "/docs/"));
    assert.equal(files["done/index.html"], files["index.html"]);
  });
}
