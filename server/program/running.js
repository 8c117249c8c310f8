// @ts-self-types="../../mod.ts"

/**
 * What `slinkit` means in a site's code: the library of the copy that is running it. With an import
 * of mod.ts here, Deno would read all of the source that the program stands for.
 */
export const {
  createApp,
  exportSite,
  feed,
  htmlBase,
  i18n,
  idAttribute,
  images,
  inputPathToUrl,
  loadSite,
  navigation,
  preset,
  SiteError,
  sitemap,
} = globalThis[Symbol.for("slinkit.library")] ??
  // No command is running. An `await` would keep CommonJS from requiring what imports this.
  process.getBuiltinModule("node:module").createRequire(import.meta.url)("../../mod.ts");
