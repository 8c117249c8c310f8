import type { Body, Data } from "../base/data.ts";
import { messageOf, SiteError } from "../base/site_error.ts";
import { collectCode } from "../bundles/page_code.ts";
import { isThenable } from "../engines/helpers.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import type { Transforms } from "../registry/transforms.ts";

/** Whose output is being transformed. */
export interface Transforming {
  registry: Transforms & Run & Output;
  /** The `page` of its data. */
  page: Data;
  /** The base to make its links absolute against, as for a feed. */
  baseHref?: string;
}

/** Runs the site's transforms, in the order declared, over a page's output. */
export async function runTransforms(
  output: Body,
  { registry, page, baseHref }: Transforming,
): Promise<Body> {
  const { inputPath, outputPath, url } = page;
  for (const [name, transform] of registry.transforms) {
    const before = output;
    try {
      const result = transform.call(
        { inputPath, outputPath, url, page, baseHref },
        output,
        outputPath,
      );
      output = isThenable(result) ? await result as Body : result;
    } catch (error) {
      throw failure(`transform "${name}"`, error);
    }
    if (before && !output) {
      registry.warn(
        new SiteError(`The transform "${name}" left nothing of a page.`, {
          file: registry.configFile,
          hint: "Return the content from it, also where it changes nothing.",
        }),
      );
    }
  }
  return output;
}

/** Runs them in the middle of another page's render, whose bundles must not be touched. */
export function transformAside(text: string, options: Transforming): Promise<Body> {
  const { registry, page } = options;
  const additions = [...registry.bundles.ofContent.get(page) ?? []];
  return collectCode(registry, additions, () => runTransforms(text, options));
}

/** Shows a page's output to the site's linters. */
export async function runLinters(output: Body, { registry, page }: Transforming): Promise<void> {
  const { inputPath, outputPath, url } = page;
  for (const [name, lint] of registry.linters) {
    try {
      await lint.call({ inputPath, outputPath, url, page }, output, inputPath, outputPath);
    } catch (error) {
      throw failure(`linter "${name}"`, error);
    }
  }
}

function failure(what: string, error: unknown): SiteError {
  if (error instanceof SiteError) return error;
  return new SiteError(`The ${what} failed: ${messageOf(error)}`, { cause: error });
}
