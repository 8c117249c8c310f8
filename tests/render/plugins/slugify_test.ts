import assert from "node:assert/strict";
import slugify from "@sindresorhus/slugify";
import { slugifyWith } from "../../../render/plugins/html/slug_filter.ts";
import { seeded } from "../../support/random.ts";
import { openSite } from "../../support/sites.ts";

const WORDS = ["a", "s", "T", "it", "Deno", "camelCase", "2", "x1", "é", "&", "st", "_", ""];

Deno.test("slugify gives the library's result, for plain words too", async () => {
  const texts = Array.from({ length: 400 }, (_, seed) => {
    const random = seeded(seed);
    return random.pick(WORDS) +
      random.list(3, () => random.pick([" ", " ", "-", "'", "  "]) + random.pick(WORDS)).join("");
  });
  const { get } = await openSite({
    "_data/texts.json": JSON.stringify(texts),
    "index.pug": "!= JSON.stringify(texts.map((text) => slugify(text)))",
  });
  assert.deepEqual(
    JSON.parse(await get("/")),
    texts.map((it) => slugify(it, { decamelize: false })),
  );
});

Deno.test("slugify gives each release's result for any ASCII character", async () => {
  const texts = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code))
    .flatMap((it) => [it, `${it}It${it}s ${it}${it} aB${it}t${it}`]);
  for (const name of ["slugify-1", "@sindresorhus/slugify", "slugify-3"]) {
    const { default: library } = await import(name);
    const filter = slugifyWith(library);
    assert.deepEqual(
      texts.map((it) => filter(it)),
      texts.map((it) => library(it, { decamelize: false })),
    );
  }
});
