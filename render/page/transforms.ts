import type { Body, Registry } from "../config/registry.ts";
import type { Data } from "../data.ts";
import { messageOf, SiteError } from "../site_error.ts";

/** Runs the site's transforms, in the order declared, over the output of the page `page`. */
export async function runTransforms(
  output: Body,
  { registry, page }: { registry: Registry; page: Data },
): Promise<Body> {
  const { inputPath, outputPath, url } = page;
  for (const [name, transform] of registry.transforms) {
    try {
      output = await transform.call({ inputPath, outputPath, url, page }, output, outputPath);
    } catch (error) {
      if (error instanceof SiteError) throw error;
      throw new SiteError(`The transform "${name}" failed: ${messageOf(error)}`, { cause: error });
    }
  }
  return output;
}
