import { dirname, join } from "node:path";
import { exists } from "../base/disk.ts";

/** The folder, in some node_modules, of the package that code in a folder gets by that name. */
export function findPackage(name: string, folder: string): string | undefined {
  const here = join(folder, "node_modules", name);
  if (exists(join(here, "package.json"))) return here;
  return dirname(folder) === folder ? undefined : findPackage(name, dirname(folder));
}

/** Whether code in a folder can import a package from some node_modules. */
export function isInstalled(name: string, folder: string): boolean {
  return findPackage(name, folder) !== undefined;
}

/** `npm:name@1/path` as `name/path`. Any other specifier stays as it is. */
export function withoutNpm(specifier: string): string {
  return specifier.replace(/^npm:\/?((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?/, "$1");
}
