import { existsSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { Registry } from "../config/registry.ts";
import { SiteError } from "../site_error.ts";
import { formatOf, placeOfKey, type Template, type Templates } from "./templates.ts";

/** The layouts around a page. */
export interface Chain {
  /** From the innermost outward. */
  layouts: Template[];
  /** Whether the last one is the root layout, and there only by default. */
  implicitRoot: boolean;
}

/** Gives the chain that starts at a `layout` value, which may be missing, set by or for `page`. */
export type ChainFinder = (layout: unknown, page: Template) => Promise<Chain>;

/** A finder that follows each `layout` value once. */
export function createChainFinder(
  registry: Registry,
  { templates, files }: { templates: Templates; files: ReadonlySet<string> },
): ChainFinder {
  const { dirs } = registry;
  const folders = [...new Set([dirs.layouts ?? dirs.includes, dirs.includes])];
  const chains = new Map<unknown, Chain>();

  function find(name: string, within = folders): string | undefined {
    const target = registry.layoutAliases.get(name) ?? name;
    const names = [...registry.languages.keys()].map((extension) => `${target}.${extension}`);
    if (formatOf(registry, target)) names.unshift(target);
    return within
      .flatMap((folder) => names.map((it) => posix.relative(dirs.input, posix.join(folder, it))))
      .find((path) =>
        files.has(path) ||
        path.startsWith("../") && existsSync(resolve(registry.root, dirs.input, path))
      );
  }

  const root = registry.rootLayout && find(registry.rootLayout, folders.slice(0, 1));

  async function follow(first: unknown, page: Template): Promise<Chain> {
    const layouts: Template[] = [];
    let implicitRoot = false;
    for (let name = first, inner = page;; name = inner.data.layout) {
      if (name === undefined && root) {
        const layout = await templates.read(root);
        if (layouts.includes(layout)) break;
        implicitRoot = true;
        layouts.push(inner = layout);
        continue;
      }
      if (!name) break;
      const path = find(String(name));
      if (!path) {
        throw new SiteError(`The layout "${name}" does not exist.`, {
          ...placeOfKey(inner, "layout"),
          hint: `Add it to ${folders.join(" or ")}, or correct the name.`,
        });
      }
      const layout = await templates.read(path);
      if (layouts.includes(layout)) throw cycleError(layouts.slice(layouts.indexOf(layout)));
      implicitRoot = false;
      layouts.push(inner = layout);
    }
    return { layouts, implicitRoot };
  }

  // Only a chain that was found is kept: an error names the page that asked.
  return async (layout, page) => {
    if (!chains.has(layout)) chains.set(layout, await follow(layout, page));
    return chains.get(layout)!;
  };
}

function cycleError(cycle: Template[]): SiteError {
  const names = [...cycle, cycle[0]!].map((layout) => layout.inputPath).join(" → ");
  return new SiteError(`These layouts wrap each other: ${names}.`, {
    ...placeOfKey(cycle.at(-1)!, "layout"),
    hint: "Remove this `layout`, or name one that is not in the circle.",
  });
}
