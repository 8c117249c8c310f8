import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { exported } from "../../support/sites.ts";

const MARK = "PLACE-MARK";
const pixels = Buffer.from(Array.from({ length: 64 * 48 * 3 }, (_, n) => n * 7919 % 251));
const plain = () => sharp(pixels, { raw: { width: 64, height: 48, channels: 3 } });
const marked = () =>
  plain().withExif({ IFD0: { ImageDescription: MARK } })
    .withXmp(`<x:xmpmeta xmlns:x="adobe:ns:meta/">${MARK}</x:xmpmeta>`);
const FEW_FORMATS = {
  "slinkit.config.js": `import { images } from "slinkit";
    export default (config) => void config.addPlugin(images, { formats: ["webp"] });`,
};
const holding = (files) => Object.keys(files).filter((path) => files[path].includes(MARK));

Deno.test("JFIF, TIFF and a decomposed name give pictures that a browser can show", async () => {
  const { files, output, warnings } = await exported({
    ...FEW_FORMATS,
    "a.jfif": await plain().jpeg().toBuffer(),
    "b.tiff": await plain().tiff().toBuffer(),
    "c.TIF": await plain().tiff({ compression: "lzw" }).toBuffer(),
    "e\u0301te\u0301/cafe\u0301.png": await plain().png().toBuffer(),
    "index.md": "![](a.jfif) ![](b.tiff) ![](c.TIF) ![](été/café.png)",
  });
  const shown = await Promise.all(
    Array.from(
      files["index.html"].matchAll(/<img src="(.*?)" width="64" height="48"/g),
      (it) => sharp(join(output, it[1])).metadata(),
    ),
  );
  assert.deepEqual(shown.map(({ format }) => format), ["jpeg", "jpeg", "jpeg", "png"]);
  assert.deepEqual(warnings, []);
});

Deno.test("HEIC gets a warning under any name, and its location is not published", async () => {
  const heic = Buffer.from(await marked().avif({ effort: 0 }).toBuffer());
  for (let at; (at = heic.indexOf("avif")) >= 0;) heic.write("heic", at);
  const { files, warnings } = await exported({
    "a.heic": heic,
    "b.jpg": heic,
    "index.md": "![](a.heic)\n![](b.jpg)",
  });
  assert.match(warnings.join("\n"), /index\.md:1: The image a\.heic .* HEIC .*\n +Convert/);
  assert.match(warnings.join("\n"), /b\.jpg: This is a HEIC image/);
  assert.deepEqual(holding(files), []);
});

Deno.test("a missing image that front matter names gets a warning", async () => {
  const { warnings } = await exported({
    "_layouts/index.liquid": '{% image cover, "" %}',
    "a.md": "---\ncover: gone.jpg\n---",
  });
  assert.match(warnings.join(), /^a\.md: The image shortcode finds no image gone\.jpg/);
});

for (const format of ["jpeg", "png", "webp", "avif"]) {
  Deno.test(`no metadata of a ${format} that is damaged is published`, async () => {
    const whole = await marked().toFormat(format, { effort: 1 }).toBuffer();
    // Two of them keep their metadata last, so there the picture's start is damaged.
    const start = { webp: 38, avif: whole.indexOf("mdat") + 4 }[format];
    const damaged = start ? whole.fill(0, start, start + 22) : whole.subarray(0, -300);
    assert.ok(damaged.includes(MARK));
    const { files, warnings } = await exported({
      ...FEW_FORMATS,
      [`a.${format}`]: damaged,
      "index.md": `[![A field](a.${format})](a.${format})`,
    });
    assert.deepEqual(holding(files), []);
    assert.match(warnings.join(), new RegExp(`a\\.${format}: This image`));
  });
}

Deno.test("a photo that a post links to keeps its pixels and its turn, and nothing else", async () => {
  const turned = await marked().withMetadata({ orientation: 6 }).jpeg({ progressive: true })
    .toBuffer();
  const sources = {
    "a.jpg": Buffer.concat([turned, Buffer.from(`A phone's video: ${MARK}`)]),
    "b.png": await marked().png().toBuffer(),
    "c.webp": await marked().webp().toBuffer(),
  };
  const { files, output } = await exported({
    ...sources,
    "d.tiff": await marked().tiff().toBuffer(),
    "index.md": '[a](a.jpg) <img src="b.png"> [c](c.webp) [d](d.tiff)',
  });
  assert.deepEqual(holding(files), []);
  const upright = (bytes) => sharp(bytes).autoOrient().raw().toBuffer();
  for (const [name, bytes] of Object.entries(sources)) {
    assert.deepEqual(await upright(readFileSync(join(output, name))), await upright(bytes));
  }
  assert.equal((await sharp(join(output, "a.jpg")).metadata()).orientation, 6);
  assert.equal((await sharp(join(output, "d.tiff")).metadata()).width, 64);
});
