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

/** The URLs of the parts of the shell that a page may link to. */
export type ShellParts = Record<"tags" | "loads" | "modules", string>;

/** The shell and a site's scripts, bundled when a page first needs any. */
export interface Scripts {
  /** The shell's URL, and the build id: it changes when the shell or any script does. */
  shell(): Promise<{ shell: string; parts: ShellParts; build: string }>;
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

  const shellNames = once(async () => {
    const build = () => shellBundle(registry.mode);
    return (await buildAssets(registry, { key: "shell", build })).entries.flat();
  });
  const shellName = async (): Promise<string> => (await shellNames())[0]!;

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
      const names = [...await shellNames(), ...Object.keys((await together())?.files ?? {})];
      const [shell, tags, loads, modules] = (await shellNames()).map((it) =>
        assetUrl(registry, it)
      );
      const parts = { tags, loads, modules } as ShellParts;
      return { shell: shell!, parts, build: contentHash(names.sort().join()) };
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
