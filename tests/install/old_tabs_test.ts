/** A tab that an earlier release's shell runs in, when the site is deployed with this one. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { container, rootLayout, watchedHost } from "../browser/suite.ts";
import { openTab } from "../browser/tab.ts";
import { launchChromium } from "../support/chromium.ts";
import { staticFiles } from "../support/hosts.ts";
import { run } from "../support/programs.ts";
import { exported, openSite, writeSite } from "../support/sites.ts";
import { sourceOf } from "./releases.ts";

const SITE = {
  ...rootLayout(`<nav>${'<a href="/">A link in the menu</a>'.repeat(20)}</nav>${container()}`),
  ...Object.fromEntries([..."abcd"].map((it) => [`${it}.md`, `Page ${it}`])),
};
const options = { sanitizeOps: false, sanitizeResources: false };

for (const release of ["1468c05", "ebb718c"]) {
  Deno.test(
    `a tab of release ${release} gets one clean load, and then visits`,
    options,
    async () => {
      const [cwd, root] = [await sourceOf(release), writeSite(SITE)];
      await run([Deno.execPath(), "task", "export", root, "--output", join(root, "old")], { cwd });
      const deploys = {
        export: staticFiles((await exported(SITE)).output),
        server: (await openSite(SITE)).app.fetch,
      };
      await using browser = await launchChromium();
      for (const [mode, deployed] of Object.entries(deploys)) {
        let handler = staticFiles(join(root, "old"));
        await using host = watchedHost((request) => handler(request));
        await using tab = await openTab(await browser.newContext(), { host, mode });
        await tab.open("/a/");
        await tab.visit("/b/");
        assert.equal(tab.counts.documents, 1);

        handler = deployed;
        for (const path of ["/c/", "/d/"]) {
          await tab.visit(path);
          await tab.assertFresh();
          assert.deepEqual([await tab.path(), tab.counts.documents, tab.errors], [path, 2, []]);
        }
      }
    },
  );
}
