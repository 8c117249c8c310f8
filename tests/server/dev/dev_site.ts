/** A site under the real `dev` command, and the edits that a person makes to it. */

import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { startSlinkit } from "../../support/cli.ts";
import { writeSite } from "../../support/sites.ts";

/** Starts `dev` in a site, given as files or as a folder. Hold it with `await using`. */
export async function startDev(files, { args = [], env } = {}) {
  const root = typeof files === "string" ? files : writeSite(files);
  const server = await startSlinkit(["dev", ...args], { cwd: root, env });
  async function ask(url, init) {
    const response = await fetch(server.origin + url, { redirect: "manual", ...init });
    return { status: response.status, headers: response.headers, text: await response.text() };
  }
  return {
    ...server,
    root,
    ask,
    /** The body at a URL, without the live-reload script. */
    get: async (url) => (await ask(url)).text.replace(/<script src="[^"]*dev\.js"><\/script>/, ""),
    save: (files) => void writeSite(files, root),
    remove: (path) => rmSync(join(root, path), { recursive: true }),
    rename: (from, to) => renameSync(join(root, from), join(root, to)),
  };
}

/** Waits until a condition holds. */
export async function until(holds, what = String(holds)) {
  const deadline = Date.now() + 60_000;
  while (!await holds()) {
    if (Date.now() > deadline) throw new Error(`It never came true: ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
