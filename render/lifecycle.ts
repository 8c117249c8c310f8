import type { Body, Registry } from "./config/registry.ts";
import type { Data } from "./data.ts";
import type { Page } from "./site/page.ts";

/** A page that an export wrote. */
export interface Written {
  page: Page;
  /** Reads its output back. */
  body(): Body;
}

function buildFacts(registry: Registry): Data {
  return {
    directories: registry.dirs,
    runMode: registry.mode === "dev" ? "serve" : "build",
    outputMode: "fs",
  };
}

/** Tells the site's listeners that it is about to be indexed. */
export async function announceStart(registry: Registry): Promise<void> {
  await registry.events.emit("eleventy.before", buildFacts(registry));
}

/** Tells the site's listeners that its export is in the output folder. */
export async function announceEnd(registry: Registry, written: Written[]): Promise<void> {
  if (!registry.events.has("eleventy.after")) return;
  const results = written.map(({ page, body }) => {
    const { inputPath, outputPath, url, rawInput } = page.data.page;
    return { inputPath, outputPath, url, rawInput, content: body() };
  });
  await registry.events.emit("eleventy.after", { ...buildFacts(registry), results });
}
