import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import type { Build } from "../base/build_cache.ts";
import { remember } from "../base/memo.ts";
import type { Bundle } from "./bundle_scripts.ts";

/** Properties that only the shell has: no DOM node, partial, site's script or export of a part. */
const PRIVATE = ("live copies manifest depth pairs added removed oldBase markup save update " +
  "commit traverse visit pinned modules fresh " +
  "newBox shown liveTransitions preload stop firstHead partials navigate prefetch").split(" ");

/** What those are renamed to, alike in every file. Boxes have the `x` and the `y`. */
const SHORT_NAMES = "tenoriasclfudpmhgvbwkjqzABCDEFGHIJKLMNOPQRSTUVW";

/** The files, beside the main script, that a page may link to. They are its further entries. */
const LINKED = ["early/tags.ts", "early/loads.ts", "parts/modules.ts"];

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
      // These are also loaded as classic scripts, which block the parser.
      const isEarly = basename(dirname(file)) === "early";
      const { outputFiles: [output], metafile } = await esbuild.build({
        entryPoints: [{ in: file, out: name }],
        absWorkingDir: folder,
        outdir: "out",
        entryNames: "[name].[hash]",
        bundle: true,
        format: isEarly ? "iife" : "esm",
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
      files[basename(output!.path)] = minify ? await squeeze(output!.text, isEarly) : output!.text;
      return basename(output!.path);
    });
  }

  const entries = (await Promise.all([
    bundle(join(folder, "mod.ts"), "shell"),
    ...LINKED.map((it) => bundle(join(folder, it))),
  ])).map((name) => [name]);
  // The parts are finished in any order.
  const sorted = Object.keys(files).sort().map((name) => [name, files[name]]);
  return { value: { entries, files: Object.fromEntries(sorted) }, inputs: [...inputs].sort() };
}

/** Terser takes another 4% off what esbuild leaves. */
async function squeeze(code: string, isClassic: boolean): Promise<string> {
  const { minify } = await import("terser");
  // What is unsafe is to assume that the built-ins are the standard ones.
  const compress = { passes: 3, hoist_funs: true, unsafe: true, unsafe_arrows: true };
  return (await minify(code, { module: !isClassic, ecma: 2020, compress })).code!;
}
