/** What `deno task test` runs first, so that no two of its parallel tests install anything. */

import { CHROMIUM } from "./chromium.ts";
import { ensureBrowsers } from "./ensure_browser.ts";

await ensureBrowsers([CHROMIUM]);
