import assert from "node:assert/strict";
import slugify from "@sindresorhus/slugify";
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
