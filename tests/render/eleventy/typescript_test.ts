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
