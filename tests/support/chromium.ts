/** The Chromium that is installed. Without one a test fails, and never skips. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

// The headless shell comes first, since tests run faster in it.
const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
];
const PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Google\\Chrome\\Application\\chrome.exe",
];

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // The headless shell has no back/forward cache without this. Playwright turns it off, unless asked.
  "--enable-bfcache",
  // No test may reach beyond this machine.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

function findChromium() {
  const chosen = Deno.env.get("CHROME_PATH");
  if (chosen) return chosen;
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const installed = [...NAMES.flatMap((name) => folders.map((it) => join(it, name))), ...PLACES]
    .find((path) => existsSync(path));
  if (installed) return installed;
  throw new Error(
    "The browser tests need Chrome or Chromium. Install one, such as Debian's " +
      "chromium-headless-shell, or set CHROME_PATH.",
  );
}

/** Starts a headless browser. Hold it with `await using`, or close it. */
export async function launchChromium(options = {}) {
  return await chromium.launch({ executablePath: findChromium(), args: FLAGS, ...options });
}

/**
 * Waits for page code that may load another document, which can end this one before it answers.
 * So it is what the test sees next that shows whether the code did its work.
 */
export async function mayLeave(evaluation) {
  try {
    await evaluation;
  } catch (error) {
    if (!error.message.includes("Execution context was destroyed")) throw error;
  }
}
