/** The config files that make a site a Deno project that a host can build. */

import { readFileSync } from "node:fs";
import { DENO_SETTINGS, DENO_VERSION } from "../../packaging/deno_settings.ts";
import { LIBRARIES } from "../../packaging/entries.ts";
import { readPackageJson } from "../../shared/home.ts";
import { runFlags } from "../../packaging/run_flags.ts";
import { starterPath } from "../../packaging/starters.ts";
import { jsonText } from "../../packaging/json_text.ts";
import { VENDOR } from "./vendored_files.ts";

/** The import map entries that point names such as "slinkit" at the site's vendor/slinkit/. */
export const IMPORTS: Record<string, string> = Object.fromEntries(
  LIBRARIES.map(({ specifiers, name }) => [specifiers[0], `./${VENDOR}/${name}.js`]),
);

/** The `lib` compiler option. It covers Deno and browsers, since a site has code for both. */
export const LIB = ["deno.ns", "dom", "dom.iterable", "dom.asynciterable", "esnext"];

/** Returns the name that one of Slinkit's tasks has in a site, such as `slinkit:dev` for `dev`. */
export type TaskName = (task: string) => string;

/** Returns the tasks for a site's deno.json, keyed by their default names. */
export function tasksFor(nameOf: TaskName): Record<string, string | object> {
  const commands = ["dev", "export", "check", "build", "serve"].map((name) => {
    const command = ["deno run", ...runFlags(name), `${VENDOR}/main.ts`, name].join(" ");
    return [name, { command, dependencies: [nameOf("deps")] }];
  });
  return { deps: "deno install --quiet", ...Object.fromEntries(commands) };
}

/** Returns the `deploy` block of deno.json, which Deno Deploy reads. */
export function deployBlock(nameOf: TaskName): object {
  return {
    install: `deno task ${nameOf("deps")}`,
    build: `deno task ${nameOf("build")}`,
    runtime: { type: "dynamic", entrypoint: `${VENDOR}/main.ts` },
  };
}

/** The folder in which a starter keeps its copy of Valibot, the library that its schemas use. */
export const VALIBOT = "vendor/valibot";

/** Returns the deno.json of a new site. */
export function denoConfig({ hasValibot = false } = {}): string {
  return jsonText({
    ...DENO_SETTINGS,
    workspace: [`./${VENDOR}`],
    // Slinkit doesn't use Sass's file watcher, and `deno install` would warn of its build script.
    allowScripts: { deny: ["npm:@parcel/watcher"] },
    tasks: tasksFor(String),
    imports: {
      ...IMPORTS,
      hono: honoImport(),
      ...hasValibot && { valibot: `./${VALIBOT}/mod.js` },
    },
    compilerOptions: {
      lib: LIB,
      jsx: "react-jsx",
      jsxImportSource: "hono/jsx",
      types: ["./.slinkit/types.d.ts"],
    },
    exclude: ["_site", ".slinkit", ".netlify", ...hasValibot ? [VALIBOT] : []],
    lint: { rules: { exclude: ["no-sloppy-imports"] } },
    fmt: { lineWidth: 100 },
    deploy: deployBlock(String),
  });
}

/** Returns Netlify's build command. It pins Deno, because Netlify's own version may be too old. */
export function netlifyCommand(task: string): string {
  return `npx -y deno@${DENO_VERSION} task ${task}`;
}

/** Returns a netlify.toml that runs a task and publishes a folder. */
export function netlifyConfig(task: string, publish: string): string {
  return `[build]\n  command = "${netlifyCommand(task)}"\n  publish = ${JSON.stringify(publish)}\n`;
}

/** Returns a .gitignore for a site with this output folder. */
export function gitIgnore(output: string): string {
  return `node_modules/\n${output}/\n.netlify/\n.env\n`;
}

/**
 * Reads Slinkit's lockfile, so that a site gets the tested versions. `deno install` prunes the
 * rest.
 */
export function lockFile(): Uint8Array {
  return readFileSync(starterPath("deno.lock"));
}

/** Returns the import map entry for the version of Hono that Slinkit uses. */
export function honoImport(): string {
  return `npm:hono@${readPackageJson().dependencies.hono}`;
}
