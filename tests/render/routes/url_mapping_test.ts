import assert from "node:assert/strict";
import { partialPath } from "../../../client/protocol.ts";
import { readPartial } from "../../support/partials.ts";
import { seeded } from "../../support/random.ts";
import { staticFiles } from "../../support/hosts.ts";
import { exported, openSite } from "../../support/sites.ts";
import { LAYOUTS } from "../../server/layouts.ts";

const WORDS = [
  "a",
  "blog",
  "page",
  "é",
  "日本",
  "two words",
  "100%",
  "a+b",
  "a&b=c",
  "it's",
  "v1.2",
  "%41",
];

Deno.test("a page's URL, file and partial lead to each other, served and exported", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const pathPrefix = random.pick(["/", "/docs/", "/a/b/"]);
    const urls = new Set(Array.from({ length: 25 }, () => {
      const folder = `/${random.list(3, () => `${random.pick(WORDS)}/`).join("")}`;
      return random.chance(0.3) ? `${folder}${random.pick(WORDS)}.html` : folder;
    }));
    const pages = [...urls].map((
      url,
      n,
    ) => [`${n}.md`, `---\npermalink: "${url.replaceAll("%41", "%2541")}"\n---\nPage ${n}.`]);
    const files = { ...LAYOUTS, ...Object.fromEntries(pages) };
    const { app } = await openSite(files, { pathPrefix });
    const { output } = await exported(files, { pathPrefix });

    for (const host of [app.fetch, staticFiles(output, pathPrefix)]) {
      const get = async (path) => await (await host(new Request(`http://localhost${path}`))).text();
      for (const [n, url] of [...urls].entries()) {
        const path = encodeURI(url).slice(1);
        assert.ok((await get(pathPrefix + path)).includes(`Page ${n}.`), `seed ${seed}: ${url}`);
        for (
          const spelling of [path, path.replace(/\/$/, ""), path.replace(/(^|\/)$/, "$1index.html")]
        ) {
          const partial = await readPartial(get, pathPrefix + partialPath(spelling));
          assert.ok(partial.html.includes(`Page ${n}.`), `seed ${seed}: ${spelling}`);
          const final = partial.url ?? pathPrefix + spelling.replace(/\/?(index\.html)?$/, "/");
          const { pathname } = new URL(final.replace(/\/\/$/, "/"), "http://localhost");
          assert.ok((await get(pathname)).includes(`Page ${n}.`), `seed ${seed}: ${final}`);
        }
      }
    }
  }
});
