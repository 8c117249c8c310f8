import assert from "node:assert/strict";
import { unpack } from "../../../client/unpack.ts";
import { nestedContainers } from "../../../render/layers/containers.ts";
import { outline } from "../../../render/layers/find_outline.ts";
import { parseOutline } from "../../../render/layers/parse_outline.ts";
import { scanOutline } from "../../../render/layers/scan_outline.ts";
import { createPacker } from "../../../server/shared/pack_page.ts";
import { seeded } from "../../support/random.ts";

const COMMON = "div div div section span span p a b ul li main x-y".split(" ");
const RARE =
  ("h1 h2 button form table tbody tr td caption colgroup col select option optgroup dl " +
    "dt dd svg g title desc foreignObject math mi template script style textarea noscript iframe " +
    "img br hr input pre ruby rt nobr DIV body head html details summary object label image").split(
      " ",
    );
const TEXTS = ["", " ", "text", "a < b", "é😀", "<!-- <div> -->", "&amp;", "\n"];
const ODD_TEXTS = [
  "<!-->",
  "<!--",
  "--!>",
  "</div>",
  "</p>",
  "<",
  "<?x>",
  "<![CDATA[<b>]]>",
  "</>",
];
ODD_TEXTS.push("<div", "<script>", "</script >", "</body>", "\u00a0", "\0", "<g/>", "<div/>");
const ATTRIBUTES = [
  "",
  "",
  "",
  ' class="a>b"',
  " hidden",
  " x='\"'",
  " y=a/",
  " z = 1",
  " A=1 a=2",
];
ATTRIBUTES.push(' t=" data-page=no"', ' t="&quot;"', ' a="1"b');

/** Generates random markup, mostly well nested but sometimes not, with containers anywhere. */
function markup(random, depth) {
  return random.list(3, () => {
    if (depth === 0 || random.chance(0.3)) {
      return random.pick(random.chance(0.04) ? ODD_TEXTS : TEXTS);
    }
    const name = random.pick(random.chance(0.25) ? RARE : COMMON);
    const container = random.chance(0.3) ? ` data-page="c${random.int(3)}"` : "";
    const attribute = random.chance(0.3) ? random.pick(ATTRIBUTES) : "";
    const end = random.chance(0.02) || /^(img|br|hr|input|col)$/.test(name) ? "" : `</${name}>`;
    return `<${name}${attribute}${container}>${markup(random, depth - 1)}${end}`;
  }).join("");
}

function document(random) {
  const head = random.chance(0.1) ? markup(random, 1) : '<title><b></title><meta a="1">';
  const tail = random.chance(0.05) ? markup(random, 1) : "\n";
  return `<!DOCTYPE html>\n<html lang=en${random.pick(ATTRIBUTES)}><head>${head}</head>\n` +
    `<body${random.pick(ATTRIBUTES)}>${markup(random, 4)}</body>${tail}</html>`;
}

Deno.test("where the scanner answers, it agrees with the standard's parser", () => {
  let answered = 0;
  for (let seed = 0; seed < 30_000; seed++) {
    const text = document(seeded(seed));
    const scanned = scanOutline(text);
    if (!scanned) continue;
    if (scanned.containers.length > 0) answered++;
    assert.deepEqual(scanned, parseOutline(text), `seed ${seed}: ${text}`);
  }
  assert.ok(answered > 1000, `Only ${answered} documents with containers were scanned.`);
});

Deno.test("a partial without the layers that the shell holds gives the page back", async () => {
  let deep = 0;
  for (let seed = 0; seed < 5000; seed++) {
    const html = document(seeded(seed));
    const parts = await outline(html);
    const layers = [parts.body, ...nestedContainers(parts, ["c0", "c1", "c2"])];
    const packer = createPacker({ html, layers, url: "/" }, {});
    const { gives = [] } = packer.partialFor([""]);
    const held = Object.fromEntries(gives.map(([name, , pieces]) => [name, unpack(pieces, html)]));
    const { uses = [], text } = packer.partialFor(Object.keys(held));
    if (uses.length > 1) deep++;
    assert.equal(unpack(text, uses.map((name) => held[name]).join("")), html, `seed ${seed}`);
  }
  assert.ok(deep > 100, `Only ${deep} pages left out nested layers.`);
});

Deno.test("a container ends where a browser ends it", async () => {
  const inside = async (body) => {
    const text = `<!doctype html><html><head></head><body>${body}</body></html>`;
    return (await outline(text)).containers.map(({ start, end }) => text.slice(start, end));
  };
  assert.deepEqual(await inside("<p data-page=a>one<div>two</div></p>"), ["<p data-page=a>one"]);
  assert.deepEqual(await inside("<div data-page=a><script>'</div>'</script></div><hr>"), [
    "<div data-page=a><script>'</div>'</script></div>",
  ]);
  assert.deepEqual(
    await inside("<template><div data-page=a></div></template><!-- <i data-page=b> -->"),
    [],
  );
});
