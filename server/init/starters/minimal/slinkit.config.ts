import type { Config } from "slinkit";

/** Plugins, filters and settings go here. */
export default function (config: Config): void {
  config.setMarkdownFeatures({ linkify: true, literalCode: true, maths: true });
}
