/** Exports generated sites, and compares each with what the real Eleventy makes of it. */

import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { formatError } from "../../render/base/site_error.ts";
import { run } from "../support/programs.ts";
import { exported, writeSite } from "../support/sites.ts";
import { generateSite, READ_EARLY } from "./generate_site.ts";
import { packagesFor } from "./real_eleventy.ts";

const AT_ONCE = 100;

/** How many other orders of reading are tried on a site that differs. */
const ORDERS = 7;

const nameOf = (seed) => `site${seed}`;

/** Writes the sites of some seeds side by side, and gives their parent. */
async function writeGenerated(seeds, release) {
  const manifest = { type: "module", devDependencies: { "@11ty/eleventy": release ?? "3" } };
  const root = writeSite({ "package.json": JSON.stringify(manifest) });
  symlinkSync(await packagesFor(release), join(root, "node_modules"), "junction");
  for (const seed of seeds) writeSite(generateSite(seed, nameOf(seed)), join(root, nameOf(seed)));
  return root;
}

/** What Slinkit makes of one of those: its files, or else its error. */
async function exportGenerated(root, seed) {
  const name = nameOf(seed);
  try {
    const options = { config: `${name}/eleventy.config.js`, output: `${name}/_site` };
    return { files: (await exported(root, options)).files };
  } catch (error) {
    return { error: (error.errors ?? [error]).map((it) => formatError(it, root)).join("\n") };
  }
}

async function eleventy(root, seeds, order = 0) {
  const script = join(import.meta.dirname, "build_many.mjs");
  const builds = JSON.parse(
    await run(["node", script, `${order}`, ...seeds.map(nameOf)], { cwd: root }),
  );
  return new Map(seeds.map((seed) => [seed, builds[nameOf(seed)]]));
}

/** Goes through the seeds from `first` until at least `wanted` sites are compared. True if all of them match. */
export async function compareGenerated({ wanted, first, release }) {
  const counts = {
    match: 0,
    differ: 0,
    "Eleventy fails": 0,
    "Eleventy reads a list early": 0,
    "Eleventy varies": 0,
  };
  const size = Math.min(AT_ONCE, wanted);
  async function prepare(from) {
    const seeds = Array.from({ length: size }, (_, index) => from + index);
    const root = await writeGenerated(seeds, release);
    return { root, expected: await eleventy(root, seeds) };
  }
  let coming = prepare(first);
  for (let next = first + size; counts.match + counts.differ < wanted; next += size) {
    const { root, expected } = await coming;
    // Eleventy builds the next sites while Slinkit exports these.
    coming = prepare(next);
    const suspects = new Map();
    for (const [seed, { files, error, hasCircle }] of expected) {
      const actual = await exportGenerated(root, seed);
      if (actual.error?.includes(READ_EARLY)) report(seed, { actual, expected: { files, error } });
      else if (error) {
        counts[error.includes(READ_EARLY) ? "Eleventy reads a list early" : "Eleventy fails"]++;
      } else if (isDeepStrictEqual(actual.files, files)) counts.match++;
      else if (hasCircle) counts["Eleventy reads a list early"]++;
      else suspects.set(seed, actual);
    }
    for (let order = 1; order <= ORDERS && suspects.size > 0; order++) {
      for (const [seed, build] of await eleventy(root, [...suspects.keys()], order)) {
        if (isDeepStrictEqual(build, expected.get(seed))) continue;
        suspects.delete(seed);
        counts["Eleventy varies"]++;
      }
    }
    for (const [seed, actual] of suspects) report(seed, { actual, expected: expected.get(seed) });
    console.log(`Seeds ${first} to ${next - 1}: ${JSON.stringify(counts)}`);
    rmSync(root, { recursive: true });
  }
  await coming;
  return counts.differ === 0;

  function report(seed, builds) {
    counts.differ++;
    console.error(`Seed ${seed}: ${firstDifference(builds)}`);
  }
}

function firstDifference({ actual, expected }) {
  if (actual.error) return actual.error;
  const path = Object.keys({ ...expected.files, ...actual.files })
    .find((it) => actual.files[it] !== expected.files[it]);
  const [ours, theirs] = [actual, expected].map(({ files }) =>
    files[path]?.split("\n") ?? ["no file"]
  );
  const line = ours.findIndex((text, index) => text !== theirs[index]);
  return `${path}\n  Eleventy: ${theirs.at(line)}\n  Slinkit:  ${ours.at(line)}`;
}
