/** A site over HTTP, and on disk. */

export { type AppOptions, createApp } from "./app.ts";
export { type ExportOptions, exportSite, type ExportSummary } from "./export/export_site.ts";
