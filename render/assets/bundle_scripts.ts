import { realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import * as esbuild from "esbuild";
import type { Build } from "../base/build_cache.ts";
import { SiteError } from "../base/site_error.ts";
import type { AssetFiles } from "./asset_builds.ts";
import { assetStem } from "./asset_names.ts";

/** The output of one run of the bundler. */
export interface Bundle extends AssetFiles {
  /** For each script, in the order given: the name of its file, then of the files that it imports. */
  entries: string[][];
}

/** How to bundle. */
export interface BundleOptions {
  /** The folder that paths in the output's comments are relative to. */
  root: string;
  minify: boolean;
  /** The shell's hashed name, which `slinkit/client` stands for. */
  shell?: string;
}

/** Bundles scripts together, so that a module which several import is one file, loaded once. */
export async function bundleScripts(
  scripts: string[],
  { root, minify, shell }: BundleOptions,
): Promise<Build<Bundle>> {
  // The bundler reports paths with their links followed.
  const base = realpathSync(root);
  const { outputFiles, metafile } = await esbuild.build({
    entryPoints: scripts.map((file) => ({ in: file, out: assetStem(file) })),
    absWorkingDir: base,
    outdir: "out",
    entryNames: "[name].[hash]",
    chunkNames: "shared.[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    minify,
    write: false,
    metafile: true,
    logLevel: "silent",
    plugins: shell ? [shellImport(shell)] : [],
  }).catch((error) => Promise.reject(locate(error, base)));

  const outputs = Object.entries(metafile.outputs);
  const entries = scripts.map((file) => {
    const isIt = (entry?: string): boolean =>
      !!entry && resolve(base, entry) === realpathSync(file);
    const needed = new Set([outputs.find(([, { entryPoint }]) => isIt(entryPoint))![0]]);
    for (const output of needed) {
      for (const { path, kind, external } of metafile.outputs[output]!.imports) {
        if (kind === "import-statement" && !external) needed.add(path);
      }
    }
    return [...needed].map((path) => basename(path));
  });
  const files = Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text]));
  const inputs = Object.keys(metafile.inputs).filter((path) => !/^(\(|<|[\w-]{2,}:)/.test(path));
  return { value: { entries, files }, inputs: inputs.map((path) => resolve(base, path)) };
}

function shellImport(shell: string): esbuild.Plugin {
  return {
    name: "slinkit/client",
    setup(build) {
      build.onResolve(
        { filter: /^slinkit\/client$/ },
        () => ({ path: `./${shell}`, external: true }),
      );
    },
  };
}

function locate(error: unknown, root: string): unknown {
  const message = (error as esbuild.BuildFailure).errors?.[0];
  if (!message?.location) return error;
  const { file, line, column } = message.location;
  return new SiteError(message.text, {
    file: resolve(root, file),
    line,
    column: column + 1,
    hint: message.text.startsWith("Could not resolve")
      ? "Correct the path, or install the package in the site's folder."
      : undefined,
    cause: error,
  });
}
