import { readPackageJson } from "../package/home.ts";

/** Prints Slinkit's version. */
export function run(): void {
  console.log(`slinkit ${readPackageJson().version}`);
}
