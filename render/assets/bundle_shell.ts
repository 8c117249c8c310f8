import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import type { Build } from "../base/build_cache.ts";
import { remember } from "../base/memo.ts";
import type { Bundle } from "./bundle_scripts.ts";

/** Properties that only the shell has: no DOM node, partial, site's script or export of a part. */
const PRIVATE = ("live copies manifest depth pairs added removed oldBase markup save update " +
  "commit traverse visit pinned modules scriptTags").split(" ");

/** What those are renamed to, alike in every file. Boxes have the `x` and the `y`. */
const SHORT_NAMES = "tenoriasclfudpmhgvbwkjqzABCDEFGHIJKLMNOPQRSTUVW";

/**
 * Bundles the shell. Each module that it loads with `import()` is a part: a file of its own, with
 * its own copy of what it imports, so that the main script stays one request.
 */
export async function bundleShell(minify: boolean): Promise<Build<Bundle>> {
  const folder = dirname(fileURLToPath(new URL("../../client/mod.ts", import.meta.url)));
  const files: Record<string, string> = {};
  const inputs = new Set<string>();
  const names = new Map<string, Promise<string>>();

  const parts: esbuild.Plugin = {
    name: "parts",
    setup: (build) =>
      build.onResolve({ filter: /^\./ }, async ({ kind, path, resolveDir }) => {
        if (kind !== "dynamic-import") return undefined;
        return { path: `./${await bundle(resolve(resolveDir, path))}`, external: true };
      }),
  };

  /** Gives the hashed name of the file that a module becomes. */
  function bundle(file: string, name = basename(file, ".ts")): Promise<string> {
    return remember(names, file, async () => {
      const { outputFiles: [output], metafile } = await esbuild.build({
        entryPoints: [{ in: file, out: name }],
        absWorkingDir: folder,
        outdir: "out",
        entryNames: "[name].[hash]",
        bundle: true,
        format: "esm",
        target: "es2022",
        minify,
        ...minify && {
          mangleProps: new RegExp(`^(${PRIVATE.join("|")})$`),
          mangleCache: Object.fromEntries(PRIVATE.map((it, index) => [it, SHORT_NAMES[index]!])),
        },
        write: false,
        metafile: true,
        logLevel: "silent",
        plugins: [parts],
      });
      for (const input of Object.keys(metafile.inputs)) inputs.add(resolve(folder, input));
      files[basename(output!.path)] = output!.text;
      return basename(output!.path);
    });
  }

  const entries = [[await bundle(join(folder, "mod.ts"), "shell")]];
  // The parts are finished in any order.
  const sorted = Object.keys(files).sort().map((name) => [name, files[name]]);
  return { value: { entries, files: Object.fromEntries(sorted) }, inputs: [...inputs].sort() };
}
