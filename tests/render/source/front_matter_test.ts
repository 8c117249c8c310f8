import assert from "node:assert/strict";
import { slinkit } from "../../support/cli.ts";
import { exported, readTree, writeSite } from "../../support/sites.ts";

/** The output of one page in a site with an Eleventy config that sets these options. */
async function output(text, options = "{}") {
  const { files } = await exported({
    "eleventy.config.mjs": `export default (c) => { c.setFrontMatterParsingOptions(${options}) };`,
    "index.njk": text,
  });
  return files["index.html"];
}

Deno.test("front matter may be YAML, JSON, or JavaScript in either form", async () => {
  for (
    const matter of [
      "---\na: x\n",
      "---yaml\na: x\n",
      '--- json\n{ "a": "x" }\n',
      "---js\n{ a: 'X'.toLowerCase() }\n",
      "---javascript\nconst [a] = await Promise.resolve(['x']);\n",
    ]
  ) assert.equal(await output(`${matter}---\n{{ a }}`), "x");
  assert.equal(await output("---js\nfunction twice(n) { return 2 * n }\n---\n{{ twice(2) }}"), "4");
});

Deno.test("JavaScript front matter imports from the site's folder", async () => {
  const cwd = writeSite({
    "node_modules/own/package.json": '{ "type": "module", "exports": { "import": "./a.js" } }',
    "node_modules/own/a.js": "export default 'y';",
    "lib.js": "export const word = 'x';",
    "posts/a.njk": `---js
import {
  word as first,
} from "./lib.js";
import * as lib from "./lib.js";
const word = first === lib.word && first;
import own from "own";
import { basename } from "node:path";
const name = basename(page.inputPath);
const when = new Date(0);
---
{{ word }}{{ own }} {{ name }} {{ when.getTime() }}`,
  });
  assert.equal((await slinkit(["export"], { cwd })).stderr, "");
  assert.equal(readTree(cwd)["_site/posts/a/index.html"], "xy a.njk 0");
});

Deno.test("a site can choose the delimiters, the default language and engines", async () => {
  assert.equal(await output("+++\na: x\n+++\n{{ a }}", "{ delimiters: '+++' }"), "x");
  assert.equal(await output("<!--\na: x\n-->\n{{ a }}", "{ delimiters: ['<!--', '-->'] }"), "x");
  assert.equal(await output("---\nconst a = 'x';\n---\n{{ a }}", "{ language: 'js' }"), "x");
  for (const engine of ["(t) => ({ a: t.trim() })", "{ parse: (t) => ({ a: t.trim() }) }"]) {
    assert.equal(await output("---own\nx\n---\n{{ a }}", `{ engines: { own: ${engine} } }`), "x");
  }
});

Deno.test("an excerpt is what stands before its separator, which is dropped", async () => {
  const page = (separator, key) => `---\na: 1\n---\nLead\n\n${separator}\nRest [{{ ${key} }}]`;
  const expected = "Lead\nRest [Lead\n\n]";
  assert.equal(await output(page("---", "page.excerpt"), "{ excerpt: true }"), expected);
  const options = "{ excerpt: true, excerpt_separator: '<!-- more -->', excerpt_alias: 'lead' }";
  assert.equal(await output(page("<!-- more -->", "lead"), options), expected);
  const own = "{ excerpt(file) { file.excerpt = file.content.slice(0, 2) } }";
  assert.equal(await output("Lead [{{ page.excerpt }}]", own), "Lead [Le]");
});

Deno.test("in an Eleventy site, front matter that never ends is the whole file", async () => {
  const { files, warnings } = await exported({
    "eleventy.config.mjs": "export default () => {};",
    "a.md": "---\npermalink: /b/\n",
  });
  assert.deepEqual(files, { "b/index.html": "" });
  assert.match(warnings.join(), /^a\.md:1: The front matter never ends/);
});
