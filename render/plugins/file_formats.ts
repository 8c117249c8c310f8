import type { Config } from "../config/config.ts";
import { parseToml } from "../source/parse_toml.ts";
import { parseYaml } from "../source/parse_yaml.ts";

/** YAML and TOML data, TOML front matter, and the same site from any editor on any machine. */
export function fileFormats(config: Config): void {
  const zone = () => ({ timeZone: config.getTimeZone() });
  config.setTidyFiles(true);
  config.setTimeZone(config.getTimeZone() ?? "UTC");
  config.addDataExtension("yaml,yml", (text: string) => parseYaml(text, zone()) ?? {});
  config.addDataExtension("toml", (text: string) => parseToml(text, zone()));
  config.setFrontMatterParsingOptions({
    engines: { toml: (text: string) => parseToml(text, zone()) },
  });
}
