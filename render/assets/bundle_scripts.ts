import { realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { SiteError } from "../site_error.ts";
import { assetStem } from "./asset_names.ts";

/** The output of one run of the bundler. Files are known by their hashed names. */
export interface Bundle {
  files: Map<string, string>;
  /** By the absolute path of each entry point: its file, then the files that it imports. */
  entries: Map<string, string[]>;
}

/** How to bundle. */
export interface BundleOptions {
  /** The folder that paths in the output's comments are relative to. */
  root: string;
  minify: boolean;
  /** The shell's hashed name, which `slinkit/client` stands for. */
  shell?: string;
}

/** Bundles the shell into one file. */
export async function bundleShell(minify: boolean): Promise<{ name: string; code: string }> {
  const root = fileURLToPath(new URL("../../client/", import.meta.url));
  const { files } = await bundleScripts([resolve(root, "mod.ts")], { root, minify });
  const [name, code] = [...files][0]!;
  return { name: name.replace(/^mod/, "shell"), code };
}

/** Bundles scripts together, so that a module which several import is one file, loaded once. */
export async function bundleScripts(
  scripts: string[],
  { root, minify, shell }: BundleOptions,
): Promise<Bundle> {
  const { outputFiles, metafile } = await esbuild.build({
    entryPoints: scripts.map((file) => ({ in: file, out: assetStem(file) })),
    absWorkingDir: root,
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
  }).catch((error) => Promise.reject(locate(error, root)));

  const importsOf = (path: string): string[] =>
    (metafile.outputs[path]?.imports ?? [])
      .filter(({ kind, external }) => kind === "import-statement" && !external)
      .flatMap((it) => [it.path, ...importsOf(it.path)]);
  const entries = new Map<string, string[]>();
  for (const [path, { entryPoint }] of Object.entries(metafile.outputs)) {
    if (!entryPoint) continue;
    const names = [path, ...importsOf(path)].map((it) => basename(it));
    entries.set(realpathSync(resolve(root, entryPoint)), [...new Set(names)]);
  }
  return { entries, files: new Map(outputFiles.map(({ path, text }) => [basename(path), text])) };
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
