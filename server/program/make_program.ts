import { accessSync, constants, existsSync, readFileSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { stateFolder } from "../../render/base/state_folder.ts";
import { packageRoot, readPackageJson } from "../package/package_files.ts";
import {
  changeTimeOf,
  hashOf,
  HOME,
  type Input,
  type Program,
  readProgram,
  saveProgram,
} from "./saved.ts";

/** Packages that go into the program too. No site can tell that it doesn't share them with us. */
const TAKEN_IN = ["@sindresorhus/slugify", "entities", "js-yaml", "mrmime", "parse5"];

/** Bundles Slinkit and saves the result. It throws, before any work, where it can't write. */
export async function makeProgram(): Promise<Program | undefined> {
  const home = realpathSync(HOME);
  accessSync(stateFolder(home), constants.W_OK);
  const started = Date.now();
  const { outputFiles, metafile } = await bundle(home).finally(esbuild.stop);
  const files = [
    ...Object.keys(metafile.inputs).map((path) => join(home, path)),
    realpathSync(new URL(import.meta.url)),
    // After an upgrade, a package's old files may still be there.
    ...["package.json", "deno.lock"].map((name) => join(realpathSync(packageRoot()), name))
      .filter(existsSync),
  ];
  const inputs = files.map((file): Input => [
    relative(home, file),
    changeTimeOf(file),
    hashOf(readFileSync(file)),
  ]);
  // A file that was saved meanwhile may not be what the bundler read.
  if (inputs.some(([, changed]) => changed > started - 10 && changed <= Date.now())) {
    return undefined;
  }
  saveProgram(asAscii(outputFiles[0]!.text), inputs);
  return readProgram();
}

/** Text with one other character is read in twice the time. The bundler leaves some in patterns. */
function asAscii(code: string): string {
  return code.replace(
    /[\x80-\uffff]/g,
    (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function bundle(home: string): Promise<esbuild.BuildResult<{ write: false; metafile: true }>> {
  return esbuild.build({
    entryPoints: [fileURLToPath(new URL("../cli/parts.ts", import.meta.url))],
    absWorkingDir: home,
    bundle: true,
    platform: "node",
    external: Object.keys(readPackageJson().dependencies).filter((it) => !TAKEN_IN.includes(it)),
    banner: { js: '(function (module, require, $metaOf) { "use strict";' },
    footer: { js: "})" },
    plugins: [keepMeta(home)],
    // A site's own tsconfig.json may lie above us.
    tsconfigRaw: {},
    write: false,
    metafile: true,
    logLevel: "silent",
  });
}

/** A script has no `import.meta`, so each file is given its own by the loader. */
function keepMeta(home: string): esbuild.Plugin {
  return {
    name: "import.meta",
    setup(build) {
      build.onLoad({ filter: /\.[jt]s$/ }, ({ path }) => {
        const meta = `$metaOf(${JSON.stringify(relative(home, path))})`;
        const contents = readFileSync(path, "utf8").replaceAll("import.meta", () => meta);
        return { contents, loader: "default" };
      });
    },
  };
}
