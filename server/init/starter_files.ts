import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import {
  packageFiles,
  packageRoot,
  readPackageJson,
  sourceFiles,
} from "../package/package_files.ts";
import { runFlags } from "../package/run_flags.ts";

/** Where a starter keeps its copy of Slinkit. A host has no registry to get one from. */
const ENGINE = "vendor/slinkit";

/** The files of a new site, by path: the example site, its deploy files and Slinkit itself. */
export function starterFiles(): Map<string, string | Uint8Array> {
  const read = (path: string): Uint8Array => readFileSync(join(packageRoot(), path));
  const files = new Map<string, string | Uint8Array>();
  for (const path of packageFiles("content")) files.set(path.slice("content/".length), read(path));
  for (const path of [...sourceFiles(), "deno.lock", "LICENSE"]) {
    files.set(`${ENGINE}/${path}`, read(path));
  }
  const { name, version, type, dependencies, devDependencies, optionalDependencies } =
    readPackageJson();
  // Deno takes its settings from beside the file that it runs, so the copy needs them too.
  const { nodeModulesDir, unstable, imports } = readPackageJson("deno.json");
  const config = new TextDecoder().decode(read("content/slinkit.config.ts"));
  return files
    .set(`${ENGINE}/package.json`, json({ name, version, type, dependencies, devDependencies }))
    .set(`${ENGINE}/deno.json`, json({ nodeModulesDir, unstable, imports }))
    .set("slinkit.config.ts", config.replace('"../build"', '"_site"'))
    .set("deno.json", json(denoConfig()))
    .set("netlify.toml", netlifyConfig(optionalDependencies["@deno/linux-x64-glibc"]))
    .set(".gitignore", "node_modules/\n_site/\n.env\n");
}

function denoConfig(): object {
  const { nodeModulesDir, unstable, imports, compilerOptions } = readPackageJson("deno.json");
  const main = `${ENGINE}/main.ts`;
  const commands = ["dev", "export", "check", "build", "serve"].map((name) => {
    const command = ["deno run", ...runFlags(name), main, name].join(" ");
    return [name, { command, dependencies: ["deps"] }];
  });
  // Commands go by the copy's deno.json. This one is for a site's own scripts, so it has the source.
  const sources = { slinkit: "mod.ts", "@11ty/eleventy": "render/eleventy/mod.ts" };
  const moved = Object.entries<string>({ ...imports, ...sources })
    .map(([name, path]) => [name, `./${posix.join(ENGINE, path)}`]);
  return {
    nodeModulesDir,
    unstable,
    tasks: { deps: `cd ${ENGINE} && deno install --quiet`, ...Object.fromEntries(commands) },
    imports: Object.fromEntries(moved),
    compilerOptions: { lib: compilerOptions.lib },
    deploy: {
      install: "deno task deps",
      build: "deno task build",
      runtime: { type: "dynamic", entrypoint: main },
    },
  };
}

function netlifyConfig(deno: string): string {
  return `[build]\n  command = "npx -y deno@${deno} task export"\n  publish = "_site"\n`;
}

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
