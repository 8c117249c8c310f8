import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { folderOf, type Registry } from "../config/registry.ts";
import { contentHash } from "../hash.ts";
import { once, remember } from "../memo.ts";
import type { Page } from "../site/page.ts";
import type { Routes } from "../site/routes.ts";
import { ASSETS_FOLDER, assetStem } from "./asset_names.ts";
import type { Bundle } from "./bundle_scripts.ts";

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
  registry: Registry,
  { routes, files }: { routes: Routes; files: ReadonlySet<string> },
): Assets {
  const input = folderOf(registry, "input");
  const options = { root: registry.root, minify: registry.mode !== "dev" };
  const sheets = new Map<string, Promise<string | undefined>>();
  const loneScripts = new Map<string, Promise<Bundle>>();
  const imports = new Map<string, string[]>();
  registry.generatedFolders.add(ASSETS_FOLDER);

  const urlOf = (name: string): string => registry.pathPrefix + ASSETS_FOLDER + name;

  function publish(name: string, text: string): string {
    registry.generated.set(ASSETS_FOLDER + name, () => text);
    return urlOf(name);
  }

  function beside(id: string, endings: string[]): string | undefined {
    // A site that has made Sass a template language builds its sheets itself.
    const ending = endings.find((it) =>
      files.has(id + it) && !registry.templateFormats.has(it.slice(1))
    );
    return ending && resolve(input, id + ending);
  }

  async function buildSheet(file: string, scope: string | undefined): Promise<string | undefined> {
    const { compileSass } = await import("./compile_sass.ts");
    const { scopeCss } = await import("./scope_css.ts");
    const css = scopeCss(compileSass(file, registry), scope);
    if (css.trim() === "") return undefined;
    const text = /\P{ASCII}/u.test(css) ? `@charset "UTF-8";${css}` : css;
    return publish(`${assetStem(file)}.${contentHash(text)}.css`, text);
  }

  const shell = once(async () => {
    const { name, code } = await (await import("./bundle_scripts.ts")).bundleShell(options.minify);
    publish(name, code);
    return name;
  });

  async function bundle(scripts: string[]): Promise<Bundle> {
    if (scripts.length === 0) return { files: new Map(), entries: new Map() };
    const { bundleScripts } = await import("./bundle_scripts.ts");
    const built = await bundleScripts(scripts, { ...options, shell: await shell() });
    for (const [name, code] of built.files) publish(name, code);
    return built;
  }

  const allScripts = once((): Promise<Bundle | undefined> => {
    const ids = new Set(["_main"]);
    for (const route of routes.values()) {
      if (route.kind !== "page") continue;
      for (const { id } of [route.page.template, ...route.page.layouts]) ids.add(id);
    }
    // Where one script is broken each is built alone, so that only its own pages fail.
    return bundle([...ids].flatMap((id) => beside(id, SCRIPTS) ?? []).sort())
      .catch(() => undefined);
  });

  async function scriptUrl(file: string): Promise<string> {
    const built = await allScripts() ?? await remember(loneScripts, file, () => bundle([file]));
    const urls = built.entries.get(realpathSync(file))!.map(urlOf);
    imports.set(urls[0]!, urls);
    return urls[0]!;
  }

  const site = once(async () => {
    const main = beside("_main", SCRIPTS);
    const names = [await shell(), ...(await allScripts())?.files.keys() ?? []];
    return {
      shell: urlOf(await shell()),
      main: main && await scriptUrl(main),
      build: contentHash(names.join()),
    };
  });

  return {
    async of(page, containers) {
      const found: PageAssets = { styles: [], scripts: [] };
      let scope: string | undefined;
      for (const { id } of [page.template, ...page.layouts].reverse()) {
        // What has no container of its own is part of the layer around it.
        if (containers.includes(id)) scope = id;
        const sheet = beside(id, SHEETS);
        const href = sheet &&
          await remember(sheets, `${sheet}\n${scope}`, () => buildSheet(sheet, scope));
        if (href) found.styles.push(href);
        const script = containers.length > 0 && beside(id, SCRIPTS);
        if (script) found.scripts.push({ src: await scriptUrl(script), scope });
      }
      return found;
    },
    async runtime(scripts) {
      const shared = await site();
      const modules = [shared.main ?? [], scripts].flat();
      return { ...shared, preloads: [...new Set(modules.flatMap((src) => imports.get(src)!))] };
    },
  };
}
