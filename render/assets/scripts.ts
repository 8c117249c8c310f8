import { relative } from "node:path";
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
  /** The URL of a script, by its absolute path, and then the URLs of what it imports. */
  urlsOf(file: string): Promise<string[]>;
}

/** The scripts of a site, given a function that lists them all. */
export function createScripts(registry: Run & Output, list: () => string[]): Scripts {
  const { root } = registry;
  const minify = registry.mode !== "dev";
  const urls = new Map<string, Promise<string[]>>();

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
        (await import("./bundle_scripts.ts")).bundleScripts(scripts, { root, minify, shell }),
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
    urlsOf: (file) =>
      remember(urls, file, async () => {
        const names = (await together())?.entries[all().indexOf(file)] ??
          (await bundle([file])).entries[0]!;
        return names.map((name) => assetUrl(registry, name));
      }),
  };
}
