import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES } from "../../oracle/fixtures.ts";
import { slinkit } from "../../support/cli.ts";
import { readTree, writeSite } from "../../support/sites.ts";

Deno.test("a site that runs Eleventy under tsx, with JSX pages of its own extension", async () => {
  const parent = writeSite({});
  symlinkSync(PACKAGES, join(parent, "node_modules"), "junction");
  const root = writeSite({
    "node_modules/tsx/package.json": '{ "name": "tsx", "exports": { "./*": "./loader.mjs" } }',
    "node_modules/tsx/loader.mjs": 'throw new Error("The real one fails on Deno.");',
    "package.json": '{ "type": "module", "devDependencies": { "@11ty/eleventy": "^3.0.0" } }',
    "tsconfig.json": '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "react" } }',
    "eleventy.config.ts": `
      import "tsx/esm";
      import { register, tsImport } from "tsx/esm/api";
      import { renderToStaticMarkup } from "react-dom/server";
      register();
      export default async function (config: any) {
        config.addGlobalData("word", (await tsImport("./parts/word.ts", import.meta.url)).word);
        config.addTemplateFormats("11ty.tsx");
        config.addExtension("11ty.tsx", {
          key: "11ty.js",
          compile: () => async function (this: any, data: unknown) {
            return "<!doctype html>" + renderToStaticMarkup(await this.defaultRenderer(data));
          },
        });
      }`,
    "parts/word.ts": 'export const word: string = "kiwi";',
    "parts/bold.tsx": "export const Bold = ({ text }: { text: string }) => <b>{text}</b>;",
    "index.11ty.tsx": `
      import { Bold } from "./parts/bold";
      export const render = ({ word }: { word: string }) => <p><Bold text={word} /></p>;`,
  }, join(parent, "site"));
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(readTree(join(root, "_site")), {
    "index.html": "<!doctype html><p><b>kiwi</b></p>",
  });
});

function tsxSite(files) {
  const parent = writeSite({});
  symlinkSync(PACKAGES, join(parent, "node_modules"), "junction");
  return writeSite({
    "package.json": JSON.stringify({
      type: "module",
      devDependencies: { "@11ty/eleventy": "^3.0.0", tsx: "^4.0.0" },
    }),
    "tsconfig.json": '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "preact" } }',
    "eleventy.config.js": `
      import "tsx/esm";
      import { render } from "preact-render-to-string";
      export default function (config) {
        config.addTemplateFormats("11ty.tsx");
        config.addExtension("11ty.tsx", {
          key: "11ty.js",
          compile: () => async function (data) { return render(await this.defaultRenderer(data)); },
        });
      }`,
    ...files,
  }, join(parent, "site"));
}

Deno.test("a site that depends on tsx gets what tsx compiles", async () => {
  const root = tsxSite({
    "words.json": '{ "word": "kiwi" }',
    "old/package.json": '{ "type": "commonjs" }',
    "old/count.ts": "const count: number = 3; module.exports = { count };",
    "index.11ty.tsx": `/** @jsx h */
      import { Shape } from "./missing";
      import old from "./old/count.ts";
      import words from "./words.json";
      const twice = (n: number) => { return n * 2; };
      export const render = (_: Shape) =>
        <p class="a\n\tb">{String(twice)} {words.word} {old.count}</p>;`,
  });
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(readTree(join(root, "_site")), {
    "index.html": '<p class="a\n\tb">n=>{return n*2} kiwi 3</p>',
  });
});

Deno.test("a fault in such a site's TypeScript is reported at its line", async () => {
  const root = tsxSite({
    "syntax.11ty.tsx": "type A = 1;\nexport const render = () => { const a = ; };",
    "throws.11ty.tsx": 'type A = 1;\nexport function render() {\n  throw new Error("No.");\n}',
  });
  const { stderr } = await slinkit(["export", root]);
  assert.match(stderr, /site\/syntax\.11ty\.tsx:2:41: SyntaxError/);
  assert.match(stderr, /site\/throws\.11ty\.tsx:3:9: No\./);
});

Deno.test("a CommonJS config may load ts-node, and then require TypeScript", async () => {
  const root = writeSite({
    "package.json": '{ "devDependencies": { "@11ty/eleventy": "^2.0.0" } }',
    ".eleventy.js": `require("ts-node").register({});\nmodule.exports = require("./setup/config");`,
    "setup/config.ts": `
      import { Config } from "./types";
      import word from "./word";
      module.exports = (config: Config) => void config.addGlobalData("word", word);`,
    "setup/word.ts": 'export default "kiwi" as string;',
    "index.njk": "{{ word }}",
  });
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(readTree(join(root, "_site")), { "index.html": "kiwi" });
});

Deno.test("__dirname in a file with `import` is told its other name", async () => {
  const root = writeSite({
    "package.json": "{}",
    "eleventy.config.ts":
      'import "node:path";\nexport default () => ({ dir: { input: __dirname } });',
  });
  const { code, stderr } = await slinkit(["export", root]);
  assert.equal(code, 1);
  assert.match(stderr, /eleventy\.config\.ts:2:\d+: __dirname .*Write import\.meta\.dirname\./s);
});
