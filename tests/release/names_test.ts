import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as library from "../../mod.ts";
import * as render from "../../render/mod.ts";
import * as server from "../../server/mod.ts";
import { launchChromium } from "../support/chromium.ts";
import { slinkit, startSlinkit } from "../support/cli.ts";
import { start } from "../support/programs.ts";
import { CHECKOUT, writeSite } from "../support/sites.ts";
import { CLIENT, CONFIG, ELEVENTY, LIBRARY, RENDER, SERVER, SITE } from "./offered.ts";

/** The `typeof` of each member. It is also put into sites as text, so it uses nothing outside it. */
function kindsOf(object, names) {
  return Object.fromEntries(names.map((name) => [name, typeof object[name]]));
}

/** From names by their kind to kinds by name. */
function byName(offered) {
  return Object.fromEntries(
    Object.entries(offered).flatMap(([kind, names]) => names.map((name) => [name, kind])),
  );
}

/** Every value that the release exported is a function or a class. */
function functions({ values }) {
  return byName({ function: values });
}

/** Site code for the kinds that an expression has under the names of `expected`. */
function askKinds(expression, expected) {
  return `(${kindsOf})(${expression}, ${JSON.stringify(Object.keys(expected))})`;
}

for (
  const [file, module, offered] of [
    ["mod.ts", library, LIBRARY],
    ["render/mod.ts", render, RENDER],
    ["server/mod.ts", server, SERVER],
  ]
) {
  Deno.test(`${file} exports the released values`, () => {
    assert.deepEqual(kindsOf(module, offered.values), functions(offered));
  });
}

Deno.test("a page's script imports the released values of slinkit/client", async () => {
  const root = writeSite({
    "_layouts/index.pug": "html\n  head\n  body\n    main(data-page=slinkit.page)!= content",
    "index.md": "Home",
    "_main.mjs": `import * as client from "slinkit/client";
      globalThis.kinds = ${askKinds("client", functions(CLIENT))};`,
  });
  await using served = await startSlinkit(["serve", root]);
  await using browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(served.origin);
  const kinds = await page.waitForFunction("globalThis.kinds");
  assert.deepEqual(await kinds.jsonValue(), functions(CLIENT));
});

const IMPORT = `import * as slinkit from "slinkit"; import * as eleventy from "@11ty/eleventy";
  export default`;

for (const file of ["slinkit.config.ts", "eleventy.config.mjs"]) {
  Deno.test(`${file} gets the released imports, methods and properties`, async () => {
    const expected = {
      slinkit: functions(LIBRARY),
      eleventy: functions(ELEVENTY),
      config: byName(CONFIG),
    };
    const asked = Object.entries(expected).map(([name, it]) => `${name}: ${askKinds(name, it)}`);
    const root = writeSite({
      [file]: `${IMPORT} (config) => console.log(JSON.stringify({ ${asked} }));`,
    });
    const { code, stdout, stderr } = await slinkit(["export", root, "--quiet"]);
    assert.equal(code, 0, stderr);
    assert.deepEqual(JSON.parse(stdout), expected);
  });
}

Deno.test("a Site has the released members", async () => {
  const site = await library.loadSite(writeSite({ "index.md": "Home" }));
  assert.deepEqual(kindsOf(site, Object.values(SITE).flat()), byName(SITE));
  const { body, status } = await site.render(site.routes.get("index.html").page);
  assert.deepEqual([body, status], ["<p>Home</p>\n", 200]);
  assert.equal(await site.generated("nothing.css"), undefined);
});

Deno.test("a file that uses every released type and value passes the type check", async () => {
  const inCheckout = (path) => pathToFileURL(join(CHECKOUT, path)).href;
  const uses = [
    [inCheckout("mod.ts"), LIBRARY],
    [inCheckout("render/mod.ts"), RENDER],
    [inCheckout("server/mod.ts"), SERVER],
    [inCheckout("client/mod.ts"), CLIENT],
    ["slinkit", LIBRARY],
    ["slinkit/client", CLIENT],
    ["@11ty/eleventy", ELEVENTY],
  ].map(([specifier, { values, types }], n) =>
    `import * as entry${n} from "${specifier}";
    export const values${n} = [${values.map((name) => `entry${n}.${name}`).join(",\n")}];
    export type Types${n} = [${types.map((name) => `entry${n}.${name}`).join(",\n")}];\n`
  );
  const members = Object.values(SITE).flat().map((name) => `entry0.Site["${name}"]`);
  const cwd = writeSite({ "uses.ts": `${uses.join("")}export type Members = [${members}];` });
  const line = [Deno.execPath(), "check", "--config", join(CHECKOUT, "deno.json"), "uses.ts"];
  const { code, stderr } = await start(line, { cwd }).output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
});
