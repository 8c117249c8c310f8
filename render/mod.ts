/** A site folder in, bytes for a URL out. */

export type { Config, Plugin } from "./config/config.ts";
export type { Settings } from "./config/settings.ts";
export { loadSite, type Site } from "./load_site.ts";
export { preset } from "./plugins/preset.ts";
export type { SiteOptions } from "./project.ts";
export { SiteError } from "./site_error.ts";
