import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type { Data } from "../../base/data.ts";
import { isInside } from "../../base/is_inside.ts";
import type { Untyped } from "../../base/untyped.ts";
import { folderOf } from "../../registry/folders.ts";
import type { Engine, Templating } from "../../registry/templating.ts";
import { findFile } from "../find_file.ts";
import { helpersFor } from "../helpers.ts";
import { amendLibrary } from "../libraries.ts";
import { createIncludes, type Includes } from "../markdown/includes.ts";
import { addHelper } from "./add_helper.ts";
import { createRunner } from "./runner.ts";

/** Creates the Nunjucks engine. */
export async function createNunjucks(registry: Templating): Promise<Engine> {
  const nunjucks = await findNunjucks(registry);
  const added = registry.nunjucksLoaders.map((members) => new (nunjucks.Loader.extend(members))());
  const includes = createIncludes(registry);
  const environment = registry.libraries.get("njk") ??
    new nunjucks.Environment([createLoader(nunjucks, { registry, includes }), ...added], {
      ...registry.engineOptions.njk ?? { dev: true },
    });
  await registry.events.emit("eleventy.engine.njk", { nunjucks, environment });

  const setAsync = function (this: Data, content: string, name: string): string {
    this.ctx[name] = content;
    return "";
  };
  const helpers = helpersFor(registry, "njk");
  helpers.push({ kind: "paired", name: "setAsync", call: setAsync, async: false });
  const target = { nunjucks, environment, defaultArguments: registry.nunjucksDefaultArguments };
  for (const helper of helpers) addHelper(helper, target);
  for (const [name, value] of registry.nunjucksGlobals) environment.addGlobal(name, value);
  await amendLibrary(registry, { language: "njk", library: environment });

  const compile = createRunner(nunjucks, environment);
  return {
    compile(source) {
      const precompiled = registry.nunjucksPrecompiled.get(source.text);
      return includes.around(compile(source, precompiled && { type: "code", obj: precompiled }));
    },
    reset: () => environment.invalidateCache(),
  };
}

/**
 * Loads the site's own Nunjucks 3.2 if it has one, or else ours. Mixing copies would go wrong,
 * because each escapes the other's safe strings.
 */
async function findNunjucks({ root }: Templating): Promise<Untyped> {
  const require = createRequire(join(root, "package.json"));
  try {
    if (/^3\.2\./.test(require("nunjucks/package.json").version)) return require("nunjucks");
  } catch (error) {
    if ((error as Data).code !== "MODULE_NOT_FOUND") throw error;
  }
  return (await import("nunjucks")).default;
}

/** Creates a loader that looks in the includes folder, and then in the site's root. */
function createLoader(
  nunjucks: Untyped,
  { registry, includes }: { registry: Templating; includes: Includes },
): Untyped {
  const folders = [folderOf(registry, "includes"), registry.root, folderOf(registry, "input")];
  const loader = new nunjucks.FileSystemLoader(folders.slice(0, 2));
  loader.getSource = (name: string): Data | null => {
    const code = registry.nunjucksPrecompiled.get(name);
    if (code) return { src: { type: "code", obj: code }, path: name };
    const path = folders.slice(0, 2).map((folder) => findFile(resolve(folder, name)))
      .find((file) => file && folders.some((folder) => isInside(file, folder)));
    return path ? { src: includes.read(path), path } : null;
  };
  return loader;
}
