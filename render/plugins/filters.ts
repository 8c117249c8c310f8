import { posix } from "node:path";
import type { Config } from "../config/config.ts";

/** Eleventy's built-in filters. */
export function filters(config: Config): void {
  config.addFilter("url", (url: string = "", prefix?: unknown) => {
    if (URL.canParse(url) || url.startsWith("//")) return url;
    if (!url.startsWith("/")) return posix.normalize(url);
    return posix.join("/", typeof prefix === "string" ? prefix : config.pathPrefix, url);
  });
  config.addFilter("log", (value: unknown, ...messages: unknown[]) => {
    console.log(value, ...messages);
    return value;
  });
}
