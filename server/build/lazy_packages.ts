import { isBuiltin } from "node:module";
import { relative } from "node:path";
import type * as esbuild from "esbuild";
import { HOME } from "../package/home.ts";
import { importOwn } from "./source_graph.ts";

/**
 * A bundler moves every import of a package to the top of its output, where Sass would load for a
 * site that has no sheet. This leaves there only those of the `eager` files. Any other loads when
 * the module that imports it first runs, as it does from source.
 */
export function lazyPackages(eager: Set<string>): esbuild.Plugin {
  return {
    name: "lazy packages",
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) => {
        if (kind === "entry-point") return undefined;
        if (kind !== "import-statement") return { path, external: true };
        if (isBuiltin(path)) return { path, namespace: "builtin" };
        const isEager = eager.has(relative(HOME, importer).replaceAll("\\", "/"));
        return isEager ? { path, external: true } : { path, namespace: "package" };
      });
      build.onLoad({ filter: /^/, namespace: "builtin" }, ({ path }) => ({
        contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
      }));
      build.onLoad({ filter: /^/, namespace: "package" }, async ({ path }) => {
        const names = Object.keys(await importOwn(path)).filter((name) => /^[\w$]+$/.test(name));
        const lines = names.map((name, n) =>
          `const it${n} = /* @__PURE__ */ Reflect.get(all, "${name}"); export { it${n} as ${name} };`
        );
        return { contents: [`const all = await import("${path}");`, ...lines].join("\n") };
      });
    },
  };
}
