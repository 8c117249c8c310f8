import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import type { Build } from "../base/build_cache.ts";
import { contentHash } from "../base/hash.ts";
import { remember } from "../base/memo.ts";
import type { Bundle } from "./bundle_scripts.ts";

/** Property names that are safe to shorten. None may be used by the DOM, a partial or a site. */
const PRIVATE = ("live copies manifest depth pairs added removed root base oldBase save update " +
  "commit traverse visit pinned newBox preload stop firstPage partials siteTransitions playLive " +
  "watchWait runModules cleanUp leave takeForms pageAt html posted from selectors scroll go " +
  "forget resetMarked removeEach announceLoad").split(" ");

/**
 * The short name of each `PRIVATE` property, the same in every bundle. DOMRect uses `x` and `y`.
 */
const SHORT_NAMES = Object.fromEntries(
  PRIVATE.map((it, index) => [it, "tenoriasclfudpmhgvbwkjqzABCDEFGHIJKLMNOPQRSTUVWX"[index]!]),
);

/** A placeholder for the hash in the shell's file names, replaced once all the code is final. */
const HASH = "SHELL_HASH";

/** The entry points besides the main script that a page's HTML may link to directly. */
const LINKED = ["early/tags.ts", "early/loads.ts", "parts/modules.ts"];

/**
 * Bundles the shell. Each module that it loads with `import()` becomes a separate file, called a
 * part. A part has its own copy of its imports, so that the main script needs only one request. The
 * files' names share one hash, of the final code of them all.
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

  /** Bundles one entry point, once, and returns the name of its output file. */
  function bundle(file: string, name = basename(file, ".ts")): Promise<string> {
    return remember(names, file, async () => {
      // The files in early/ are also loaded as classic scripts, so they can't be ES modules.
      const isEarly = basename(dirname(file)) === "early";
      const { outputFiles: [output], metafile } = await esbuild.build({
        entryPoints: [file],
        absWorkingDir: folder,
        bundle: true,
        format: isEarly ? "iife" : "esm",
        target: "es2022",
        define: { globalThis: "self" },
        minify,
        ...minify &&
          { mangleProps: new RegExp(`^(${PRIVATE.join("|")})$`), mangleCache: SHORT_NAMES },
        write: false,
        metafile: true,
        logLevel: "silent",
        plugins: [parts],
      });
      for (const input of Object.keys(metafile.inputs)) inputs.add(resolve(folder, input));
      files[`${name}.${HASH}.js`] = minify
        ? await (await import("./minify_shell.ts")).minifyShell(
          shortenExports(output!.text),
          isEarly,
        )
        : output!.text;
      return `${name}.${HASH}.js`;
    });
  }

  const entries = await Promise.all([
    bundle(join(folder, "mod.ts"), "shell"),
    ...LINKED.map((it) => bundle(join(folder, it))),
  ]);
  // Sort the files, because the bundles finish in no fixed order.
  const sorted = Object.keys(files).sort().map((name) => [name, files[name]]);
  const json = JSON.stringify({
    entries: entries.map((it) => [it]),
    files: Object.fromEntries(sorted),
  });
  const value = JSON.parse(json.replaceAll(HASH, contentHash(json).slice(0, 8)));
  return { value, inputs: [...inputs].sort() };
}

/**
 * Shortens the `PRIVATE` names that an `export` clause exports, which esbuild leaves alone. The
 * local names stay, since a minified one may happen to be a private name too, such as `go`.
 */
export function shortenExports(code: string): string {
  const shorten = (item: string): string => {
    const [local, name = local!] = item.split(" as ");
    return `${local} as ${SHORT_NAMES[name] ?? name}`;
  };
  return code.replace(/(?<=\bexport\{)[^}]+/g, (items) => items.split(",").map(shorten).join());
}
