import { dirname, join } from "node:path";
import { exists } from "../base/disk.ts";

/** Whether code in a folder can import a package from some node_modules. */
export function isInstalled(name: string, folder: string): boolean {
  return exists(join(folder, "node_modules", name, "package.json")) ||
    dirname(folder) !== folder && isInstalled(name, dirname(folder));
}

/** `npm:name@1/path` as `name/path`. Any other specifier stays as it is. */
export function withoutNpm(specifier: string): string {
  return specifier.replace(/^npm:\/?((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?/, "$1");
}
