/** What a visit downloads, as a share of the page, from an export and from the server. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles } from "../../render/base/list_files.ts";
import { copyExample } from "../content/example_site.ts";
import { bytesOfWalk } from "../support/partials.ts";
import { seeded } from "../support/random.ts";
import { exported, openSite, writeSite } from "../support/sites.ts";
import { menuSite, styledSite } from "./shared_parts.ts";

const WALKS = 20;

/** The bytes of seeded walks of ten visits after the first, among the pages that have a partial. */
export async function bytesOfWalks(output, get = readerOf(output)) {
  const urls = listFiles(output).filter((path) => path.endsWith("index.html"))
    .filter((path) => readFileSync(join(output, path), "utf8").includes('id="slinkit"'))
    .map((path) => `/${path.slice(0, -"index.html".length)}`);
  const total = { visits: 0, pages: 0 };
  for (let seed = 1; seed <= WALKS; seed++) {
    const random = seeded(seed);
    // No page comes twice: the shell's cache would make that visit free.
    const left = [...urls];
    const steps = Array.from({ length: 11 }, () => left.splice(random.int(left.length), 1)[0]);
    const walk = await bytesOfWalk(get, steps);
    for (const key in total) total[key] += walk[key] / (10 * WALKS);
  }
  return total;
}

const readerOf = (output) => (url) =>
  readFileSync(join(output, url.replace(/\/$/, "/index.html")), "utf8");

export async function visitBytes() {
  const sites = {
    "the starter": copyExample(),
    "300 pages with a menu of them all": writeSite(menuSite(300)),
    "posts with inline CSS": writeSite(styledSite(40)),
  };
  const rows = [];
  for (const [name, root] of Object.entries(sites)) {
    const { output } = await exported(root);
    const { get } = await openSite(root);
    rows.push([`Gzipped bytes of a visit, ${name}, exported`, await bytesOfWalks(output)]);
    rows.push([`Gzipped bytes of a visit, ${name}, served`, await bytesOfWalks(output, get)]);
  }
  return rows;
}
