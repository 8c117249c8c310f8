// @ts-self-types="../../mod.ts"

import { requireSource } from "../../render/base/require_source.ts";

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
  search,
  SiteError,
  sitemap,
} = globalThis[Symbol.for("slinkit.library")] ??
  // No command is running.
  requireSource(new URL("../../mod.ts", import.meta.url));
