import assert from "node:assert/strict";
import { unpack } from "../../../client/unpack.ts";
import {
  commonText,
  createDictionary,
  invertParts,
  toParts,
  toPieces,
} from "../../../server/shared/dictionary.ts";
import { seeded } from "../../support/random.ts";

const noise = (random, length) =>
  Array.from({ length }, () => random.pick([...'abcdefgh<>"\\\n\0é😀'])).join("");

Deno.test("a text comes back from its pieces, through JSON and UTF-8, and its dictionary from it", () => {
  let references = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const known = random.list(3, () => noise(random, random.int(400)));
    const all = known.join("");
    const stretch = () => all.slice(random.int(all.length)).slice(0, random.int(200));
    const text = random.list(8, () => random.chance(0.5) ? stretch() : noise(random, 9)).join("");
    const parts = toParts(text, createDictionary(all));
    const asSent = (it) =>
      JSON.parse(new TextDecoder().decode(new TextEncoder().encode(JSON.stringify(toPieces(it)))));
    references += parts.filter(Array.isArray).length;
    assert.equal(unpack(asSent(parts), all), text, `seed ${seed}`);
    const inverse = invertParts(parts, { text, known: all });
    assert.equal(unpack(asSent(inverse), text), all, `seed ${seed}`);
  }
  assert.ok(references > 100);
});

Deno.test("one change in a long text costs that change and two references", () => {
  const random = seeded(1);
  const [before, after] = [noise(random, 900), noise(random, 900)];
  assert.deepEqual(toParts(`${before}NEW${after}`, createDictionary(before + after)), [
    [0, before.length],
    "NEW",
    [before.length, after.length],
  ]);
});

Deno.test("common text is what all samples have, cut back to the markup", () => {
  const top = '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>';
  const end = "</title></head><body><nav>The same menu on every page</nav>";
  const some = "<aside>A sidebar that only two of the three pages have</aside>";
  const samples = [
    `${top}Part one${end}${some}`,
    `${top}Part nine${end}${some}`,
    `${top}Pare${end}`,
  ];
  assert.equal(commonText(samples), top + end);
});
