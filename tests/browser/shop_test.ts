import assert from "node:assert/strict";
import { createApp } from "../../mod.ts";
import { launchChromium } from "../support/chromium.ts";
import { serve } from "../support/hosts.ts";
import { goShopping, shop } from "../support/shop.ts";
import { openSite } from "../support/sites.ts";

Deno.test("a customer goes through a shop", async (t) => {
  const { site, warnings } = await openSite(shop());
  await using server = serve(createApp(site).fetch);
  await using browser = await launchChromium();
  for (const javaScriptEnabled of [true, false]) {
    const name = `with JavaScript ${javaScriptEnabled ? "on" : "off"}`;
    await t.step(name, () => goShopping(browser, { origin: server.origin, javaScriptEnabled }));
  }
  assert.deepEqual(warnings, []);
});
