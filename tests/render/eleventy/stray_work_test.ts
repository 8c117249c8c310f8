import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES } from "../../oracle/fixtures.ts";
import { slinkit } from "../../support/cli.ts";
import { readTree, writeSite } from "../../support/sites.ts";

async function exportOf(files) {
  const root = writeSite({ "package.json": '{ "type": "module" }', ...files });
  symlinkSync(PACKAGES, join(root, "node_modules"), "junction");
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  return readTree(join(root, "_site"));
}

Deno.test("an export ends though React has a channel open", async () => {
  const files = await exportOf({
    "eleventy.config.js": "export default () => {};",
    "index.11ty.js": `
      import { createElement } from "react";
      import { renderToStaticMarkup } from "react-dom/server";
      export const render = () => renderToStaticMarkup(createElement("p", null, "kiwi"));`,
  });
  assert.deepEqual(files, { "index.html": "<p>kiwi</p>" });
});

Deno.test("an export outlasts its timers and child processes, and no open handle", async () => {
  const child = "setTimeout(() => Deno.writeTextFileSync('_site/child.txt', 'child'), 1500)";
  const files = await exportOf({
    "eleventy.config.js": `
      import { spawn } from "node:child_process";
      import fs, { watch } from "node:fs";
      import { createServer } from "node:http";
      import { Worker } from "node:worker_threads";
      export default function (config) {
        setInterval(() => {}, 200);
        setTimeout(() => {}, 3_600_000);
        new MessageChannel().port1.onmessage = () => {};
        new BroadcastChannel("idle").onmessage = () => {};
        new Worker("setInterval(() => {}, 1000)", { eval: true });
        createServer().listen(0, "127.0.0.1");
        fs.watch("index.html", () => {});
        watch("package.json", () => {});
        config.on("eleventy.after", () => {
          setTimeout(() => {
            fs.writeFile("_site/timer.txt", "timer", () => {});
            spawn(Deno.execPath(), ["eval", "${child}"], { stdio: "ignore" });
          }, 1500);
        });
      }`,
    "index.html": "page",
  });
  assert.deepEqual(files, { "index.html": "page", "child.txt": "child", "timer.txt": "timer" });
});

for (const call of ["fs.writeFile(file, text, () => {})", "fs.promises.writeFile(file, text)"]) {
  Deno.test(`pages wait for ${call} in eleventy.before`, async () => {
    const files = await exportOf({
      "eleventy.config.js": `
        import fs from "node:fs";
        const [file, text] = ["_includes/made.css", "p{color:red}"];
        export default (config) => config.on("eleventy.before", () => void ${call});`,
      "_includes/made.css": "old",
      "index.njk": '<style>{% include "made.css" %}</style>',
    });
    assert.deepEqual(files, { "index.html": "<style>p{color:red}</style>" });
  });
}
