import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../config/config.ts";
import { parseYaml } from "../site/parse_yaml.ts";

/** Slinkit's conveniences. A site has them unless its config file has an Eleventy name. */
export function preset(config: Config): void {
  config.addTemplateFormats("pug");
  config.setRootLayout("index");
  config.setHosting(true);
  config.addDataExtension("yaml,yml", (text: string) => parseYaml(text));
  config.addPlugin(assetsFolder);
}

/** Copies `assets/`, from the input folder or else from the site's. */
function assetsFolder(config: Config): void {
  const folder = [`${config.directories.input}assets`, "./assets"]
    .find((path) => existsSync(join(config.root, path)));
  if (!folder) return;
  config.addPassthroughCopy({ [folder]: "assets" });
  config.ignores.add(`${folder}/**`);
}
