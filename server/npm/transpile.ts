/** Writes dist/js for the npm package, because Deno runs no TypeScript inside node_modules. */

import { chmodSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles } from "../../render/base/list_files.ts";
import { packageRoot, readPackageJson, sourceFiles } from "../package/package_files.ts";

const output = join(packageRoot(), "dist/js");
const toJavaScript = (text: string): string =>
  text.replace(/(["']\.\.?\/[\w./-]+)\.ts(["'])/g, "$1.js$2");

rmSync(output, { recursive: true, force: true });
const { success } = await new Deno.Command(Deno.execPath(), {
  args: ["transpile", "--quiet", "--declaration", "--outdir", output, ...sourceFiles()],
  cwd: packageRoot(),
}).spawn().status;
if (!existsSync(join(output, "main.js"))) Deno.exit(1);
// From a git URL, npm picks newer dependencies than the lockfile's. Their types must not stop it.
if (!success) console.warn("Slinkit is installed without its type declarations.");

for (const path of sourceFiles().filter((it) => it.endsWith(".js"))) {
  cpSync(join(packageRoot(), path), join(output, path));
}
// Packages without types get declarations here, in folders that would hide the real ones.
rmSync(join(output, "node_modules"), { recursive: true, force: true });
for (const path of listFiles(output)) {
  writeFileSync(join(output, path), toJavaScript(readFileSync(join(output, path), "utf8")));
}
const { nodeModulesDir, unstable, imports } = readPackageJson("deno.json");
const config = JSON.stringify({ nodeModulesDir, unstable, imports, lock: false });
writeFileSync(join(output, "deno.json"), toJavaScript(config));
chmodSync(join(output, "server/npm/launch.js"), 0o755);
