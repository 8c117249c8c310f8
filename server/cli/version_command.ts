import { readPackageJson } from "../package/package_files.ts";

/** Prints Slinkit's version. */
export function run(): void {
  console.log(`slinkit ${readPackageJson().version}`);
}
