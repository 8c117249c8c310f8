/** What `deno task test` runs first, so that no two of its parallel tests install anything. */

import { CHROMIUM } from "./chromium.ts";
import { ensureBrowser, NoBrowser, thisMachine } from "./ensure_browser.ts";

const BROWSERS = [CHROMIUM];

try {
  for (const browser of BROWSERS) await ensureBrowser(browser, thisMachine());
} catch (error) {
  if (!(error instanceof NoBrowser)) throw error;
  console.error(error.message);
  Deno.exit(1);
}
