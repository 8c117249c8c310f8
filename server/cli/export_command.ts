import { relative } from "node:path";
import { isInside } from "../../render/base/is_inside.ts";
import { loadSite } from "../../render/load_site.ts";
import { type ExportSummary, runExport } from "../export/export_site.ts";
import { type Ending, prepareEnding } from "./ending.ts";
import type { Command } from "./parse_command.ts";

/** How long an export runs before it shows progress, and how often that is redrawn, in ms. */
const [PATIENCE, REDRAW] = [500, 100];

/** Exports the site, and prints a one-line summary. */
export async function run({ root, cwd, site: options }: Command): Promise<Ending> {
  const endingFor = prepareEnding();
  const site = await loadSite(root, { ...options, mode: "export" });
  const { quiet } = site.registry;
  const onProgress = !quiet && Deno.stderr.isTerminal() ? progressLine() : undefined;
  const onWait = (): void => console.error("Waiting for another export of this site to end");
  const summary = await runExport(site, { onProgress, onWait });
  if (!quiet) console.log(summaryLine(summary, cwd));
  return endingFor(site.registry);
}

function summaryLine({ pages, files, output }: ExportSummary, cwd: string): string {
  const seconds = (performance.now() / 1000).toFixed(2);
  const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;
  const place = isInside(output, cwd) ? relative(cwd, output) : output;
  return `Exported ${count(pages, "page")} (${count(files, "file")}) to ${place} in ${seconds} s`;
}

function progressLine(): (done: number, total: number) => void {
  let next = PATIENCE;
  return (done, total) => {
    const finished = done === total;
    if (finished ? next === PATIENCE : performance.now() < next) return;
    next = performance.now() + REDRAW;
    const line = finished ? "" : `Exporting ${done} of ${total}`;
    Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${line}`));
  };
}
