/** What `deno task test:browsers` runs first. */

import { ensureBrowsers } from "../support/ensure_browser.ts";
import { CHROMIUM } from "./drivers/chromium.ts";
import { FIREFOX } from "./drivers/firefox.ts";
import { WEBKIT } from "./drivers/webkit.ts";

await ensureBrowsers([CHROMIUM, FIREFOX, WEBKIT]);
