/** A large export renders Markdown on another thread. The server never does, so it is the oracle. */

import assert from "node:assert/strict";
import { createMarkdownAhead } from "../../../render/engines/markdown/ahead.ts";
import { exported, openSite } from "../../support/sites.ts";

const BODIES = [
  (n) => `## Part ${n}\n\n## Part ${n}\n\n    not code\n\nA note[^a].\n\n[^a]: Number ${n}.`,
  (n) => `\`\`\`js\nconst n = ${n};\n\`\`\``,
  () => "*{{ title }}*",
  () => "![A cat](/missing.png) <b>raw</b> 'quoted'",
  () => "",
];

function manyPosts(config = "") {
  const posts = Array.from({ length: 700 }, (_, n) => [
    `post-${n}.md`,
    `---\ntitle: Post ${n}\n---\n${BODIES[n % BODIES.length](n)}`,
  ]);
  return {
    ...Object.fromEntries(posts),
    "slinkit.config.js": `export default (config) => { ${config} }`,
  };
}

async function assertExportsAsServed(site) {
  const { root, files } = await exported(site);
  const { get } = await openSite(root);
  for (let n = 0; n < 700; n++) {
    assert.equal(files[`post-${n}/index.html`], await get(`/post-${n}/`));
  }
  return files;
}

Deno.test("a large export's Markdown is what the server renders", async () => {
  const files = await assertExportsAsServed(manyPosts());
  assert.match(files["post-690/index.html"], /id="part-690-1".*<p>not code.*Number 690/s);
  assert.match(files["post-691/index.html"], /class="token number">691/);
});

Deno.test("a site's own Markdown settings hold in a large export", async () => {
  const changes = {
    'config.amendLibrary("md", (md) => md.disable("heading"))': /<p>## Part 690/,
    'config.amendLibrary("md", (md) => md.disable("heading"), { affects: (it) => /#/.test(it) })':
      /<p>## Part 690/,
    'config.setLibrary("md", { render: (text) => "own " + text })': /^own ## Part 690/,
    'config.addPreprocessor("mark", "md", (_, text) => "# Top\\n" + text)': /^<h1>Top/,
    "config.setMarkdownFeatures({ anchors: false })": /<h2>Part 690/,
  };
  for (const [change, expected] of Object.entries(changes)) {
    assert.match((await assertExportsAsServed(manyPosts(change)))["post-690/index.html"], expected);
  }
});

Deno.test("the thread gives each text's HTML once, and nothing for one that fails", async () => {
  const sources = Array.from({ length: 300 }, (_, n) => ({ text: `*${n}*` }));
  const ahead = createMarkdownAhead({});
  sources.forEach(ahead.add);
  assert.equal(await ahead.take(sources[299]), "<p><em>299</em></p>\n");
  assert.equal(await ahead.take(sources[0]), "<p><em>0</em></p>\n");
  assert.equal(ahead.take(sources[0]), undefined);

  // markdown-it throws for what is not a string.
  const broken = { text: 1 };
  [broken, ...sources].forEach(ahead.add);
  assert.deepEqual(await Promise.all([broken, sources[0], sources[299]].map(ahead.take)), [
    undefined,
    "<p><em>0</em></p>\n",
    "<p><em>299</em></p>\n",
  ]);
});
