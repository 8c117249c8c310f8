import { relative, resolve } from "node:path";
import { once, remember } from "../base/memo.ts";
import { folderOf } from "../registry/folders.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import type { SourceRules } from "../registry/sources.ts";
import type { Page } from "../routes/page.ts";
import type { Routes } from "../routes/routes.ts";
import { buildAssets, publishBuiltAssets } from "./asset_builds.ts";
import { assetUrl } from "./asset_names.ts";
import { createScripts } from "./scripts.ts";

const SHEETS = [".scss", ".sass"];
const SCRIPTS = [".mjs", ".client.ts"];

/** The URLs of what stands beside a page and its layouts, outermost first. */
export interface PageAssets {
  styles: string[];
  /** `scope` is the id of the container that the script's page or layout is inside. */
  scripts: { src: string; scope: string | undefined }[];
}

/** The URLs of the code that a page with containers loads. */
export interface Runtime {
  shell: string;
  /** The site's own script, if it has one. */
  main?: string;
  /** The site's modules that the page needs, imports included. */
  preloads: string[];
  /** Changes when the shell or any of the site's scripts does. */
  build: string;
}

/** A site's scoped sheets and scripts, each built when a page first needs it. */
export interface Assets {
  /** A page's assets, given the ids of its containers. */
  of(page: Page, containers: string[]): Promise<PageAssets>;
  /** The runtime for a page with these scripts. */
  runtime(scripts: string[]): Promise<Runtime>;
}

/** The assets of an indexed site. What is built joins the registry's generated files. */
export function createAssets(
  registry: Run & Output & SourceRules,
  { routes, files }: { routes: Routes; files: ReadonlySet<string> },
): Assets {
  const input = folderOf(registry, "input");
  const sheets = new Map<string, Promise<string | undefined>>();
  const imports = new Map<string, string[]>();
  // A site that has made Sass a template language builds its sheets itself.
  const sheetEndings = SHEETS.filter((ending) => !registry.templateFormats.has(ending.slice(1)));
  const sheetOf = finder(files, { input, endings: sheetEndings });
  const scriptOf = finder(files, { input, endings: SCRIPTS });
  publishBuiltAssets(registry);

  const scripts = createScripts(registry, () => {
    const ids = new Set(["_main"]);
    for (const route of routes.values()) {
      if (route.kind !== "page") continue;
      for (const { id } of [route.page.template, ...route.page.layouts]) ids.add(id);
    }
    return [...ids].flatMap((id) => scriptOf(id) ?? []).sort();
  });

  async function scriptUrl(file: string): Promise<string> {
    const urls = await scripts.urlsOf(file);
    imports.set(urls[0]!, urls);
    return urls[0]!;
  }

  const sheetUrl = (file: string, scope: string | undefined): Promise<string | undefined> =>
    remember(sheets, `${file}\n${scope}`, async () => {
      const { name } = await buildAssets(registry, {
        key: `sheet ${JSON.stringify([relative(registry.root, file), scope])}`,
        build: async () => (await import("./build_sheet.ts")).buildSheet(registry, { file, scope }),
      });
      return name && assetUrl(registry, name);
    });

  const shared = once(async () => {
    const main = scriptOf("_main");
    return { ...await scripts.shell(), main: main && await scriptUrl(main) };
  });

  return {
    async of(page, containers) {
      const found: PageAssets = { styles: [], scripts: [] };
      let scope: string | undefined;
      for (const { id } of [page.template, ...page.layouts].reverse()) {
        // What has no container of its own is part of the layer around it.
        if (containers.includes(id)) scope = id;
        const sheet = sheetOf(id);
        const href = sheet && await sheetUrl(sheet, scope);
        if (href) found.styles.push(href);
        const script = containers.length > 0 && scriptOf(id);
        if (script) found.scripts.push({ src: await scriptUrl(script), scope });
      }
      return found;
    },
    async runtime(sources) {
      const { shell, build, main } = await shared();
      const preloads = [main ?? [], sources].flat().flatMap((src) => imports.get(src)!);
      return { shell, build, main, preloads: [...new Set(preloads)] };
    },
  };
}

/** A function that gives the absolute path of the file with one of these endings beside an id. */
function finder(
  files: ReadonlySet<string>,
  { input, endings }: { input: string; endings: string[] },
): (id: string) => string | undefined {
  const byId = new Map<string, string>();
  for (const ending of endings.toReversed()) {
    for (const path of files) {
      if (!path.endsWith(ending)) continue;
      const id = path.slice(0, -ending.length);
      // An id may have its accents composed where the name on disk does not.
      for (const form of [id, id.normalize()]) byId.set(form, resolve(input, path));
    }
  }
  return (id) => byId.get(id);
}
