import { relative, resolve } from "node:path";
import { contentHash } from "../base/hash.ts";
import { once, remember } from "../base/memo.ts";
import { SiteError } from "../base/site_error.ts";
import type { Output } from "../registry/output.ts";
import type { Run } from "../registry/run.ts";
import { buildAssets } from "./asset_builds.ts";
import { assetUrl } from "./asset_names.ts";
import type { Bundle } from "./bundle_scripts.ts";
import { shellBundle } from "./shell.ts";

/** The shell and a site's scripts, bundled when a page first needs any. */
export interface Scripts {
  /** The shell's URL, and the build id: it changes when the shell or any script does. */
  shell(): Promise<{ shell: string; build: string }>;
  /** A script, by its absolute path. */
  of(file: string): Promise<Script>;
}

/** One bundled script. */
export interface Script {
  /** Its URL, and then the URLs of the modules that it imports. */
  urls: string[];
  /** The absolute paths of the sheets that it imports. */
  sheets: string[];
  /** The URL of the sheet that holds its CSS modules, if it has any. */
  cssModules?: string;
}

/** The scripts of a site, given a function that lists them all. */
export function createScripts(registry: Run & Output, list: () => string[]): Scripts {
  const { root, pathPrefix } = registry;
  const minify = registry.mode !== "dev";
  const built = new Map<string, Promise<Script>>();

  const shellName = once(async () => {
    const build = () => shellBundle(registry.mode);
    return (await buildAssets(registry, { key: "shell", build })).entries[0]![0]!;
  });

  async function bundle(scripts: string[]): Promise<Bundle> {
    if (scripts.length === 0) return { files: {}, entries: [] };
    const shell = await shellName();
    return await buildAssets(registry, {
      key: `scripts ${shell} ${scripts.map((file) => relative(root, file))}`,
      build: async () =>
        (await import("./bundle_scripts.ts")).bundleScripts(scripts, {
          root,
          minify,
          shell,
          pathPrefix,
        }),
    });
  }

  const all = once(list);
  const together = once(() =>
    bundle(all()).catch((error) => {
      // Where one script is broken each is built alone, so that only its own pages fail.
      if (!(error instanceof SiteError)) throw error;
      return undefined;
    })
  );

  return {
    shell: once(async () => {
      const names = [await shellName(), ...Object.keys((await together())?.files ?? {})];
      return { shell: assetUrl(registry, names[0]!), build: contentHash(names.sort().join()) };
    }),
    of: (file) =>
      remember(built, file, async () => {
        const whole = await together();
        const index = whole ? all().indexOf(file) : -1;
        const { entries, styles } = index >= 0 ? whole! : await bundle([file]);
        const { sheets = [], modules } = styles?.[Math.max(index, 0)] ?? {};
        return {
          urls: entries[Math.max(index, 0)]!.map((name) => assetUrl(registry, name)),
          sheets: sheets.map((path) => resolve(root, path)),
          cssModules: modules && assetUrl(registry, modules),
        };
      }),
  };
}
