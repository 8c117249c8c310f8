import { withTimeout } from "../../render/base/timeout.ts";
import type { PartialSource, Site } from "../../render/load_site.ts";
import type { Page } from "../../render/routes/routes.ts";
import {
  createSharedDictionaries,
  type SharedDictionaries,
} from "../shared/shared_dictionaries.ts";

/** How many seconds to wait for a sample page, before the dictionary is built without it. */
const PATIENCE = 2;

/**
 * Returns a server's shared dictionaries, which hold the markup that many pages have in common.
 * Anyone can fetch one, so they are built only from public pages.
 */
export function createPublicDictionaries(
  site: Site,
  render: (page: Page) => { partial?: PartialSource } | Promise<{ partial?: PartialSource }>,
): SharedDictionaries {
  async function partialOf(page: Page): Promise<PartialSource | undefined> {
    return await site.isPublic(String(page.url)) ? (await render(page)).partial : undefined;
  }

  // A broken page reports its error when it is itself requested.
  return createSharedDictionaries(
    site,
    (page) => withTimeout(partialOf(page), PATIENCE).catch(() => undefined),
  );
}
