/** Chromium, through Playwright, in the shape of the other drivers. */

import { CHROMIUM as INSTALLED, launchChromium } from "../../support/chromium.ts";

export const CHROMIUM = {
  ...INSTALLED,
  async start() {
    const browser = await launchChromium({ ignoreDefaultArgs: ["--disable-back-forward-cache"] });
    const context = await browser.newContext({ viewport: { width: 800, height: 600 } });
    return {
      async newWindow() {
        const page = await context.newPage();
        // Playwright loses a page that comes back from the back/forward cache.
        const session = await context.newCDPSession(page);
        return {
          page,
          goto: (url) => session.send("Page.navigate", { url }),
          async evaluate(expression) {
            const reply = await session.send("Runtime.evaluate", {
              expression,
              awaitPromise: true,
            });
            if (reply.exceptionDetails) throw new Error(reply.result.description);
            return reply.result.value;
          },
          click: ([x, y]) => page.mouse.click(x, y),
          close: () => page.close(),
        };
      },
      close: () => browser.close(),
    };
  },
};
