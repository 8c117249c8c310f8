/** Reads and writes the build cache: `record.json` and the pack files that it refers to. */

import { join, relative } from "node:path";
import { exists, replaceFile } from "../base/disk.ts";
import { contentHash } from "../base/hash.ts";
import { stateFolder } from "../base/state_folder.ts";
import { folderOf, type Folders } from "../registry/folders.ts";
import type { Stamps } from "../tracing/disk_states.ts";
import type { Packs } from "./packs.ts";
import type { Inputs } from "./site_inputs.ts";
import type { PackEntry, Renders } from "./trace.ts";

const VERSION = 4;
const FILE = "record.json";

/**
 * Pack files are compacted when there are more than this, or when over half their bytes are unused.
 */
const MAX_PACKS = 16;

/** The data that an export stores for the next one. */
export interface BuildCache extends Renders {
  /** The hash of the environment: Slinkit, Deno, the time zone and the locale. */
  environment: string;
  /** The fingerprint of the config's settings and functions. */
  settings: string;
  inputs: Inputs;
  stamps: Stamps;
}

/** Returns the build cache's folder. Each output folder has its own cache. */
export function cacheFolder(folders: Folders): string {
  const output = relative(folders.root, folderOf(folders, "output"));
  return join(stateFolder(folders.root), `renders-${contentHash(output)}`);
}

/**
 * Returns the build cache, or the reason that it is unusable. The first line of `record.json` holds
 * the format's version and a hash of the rest.
 */
export function readCache(folder: string): BuildCache | string {
  const file = join(folder, FILE);
  if (!exists(file)) return "there is no record of an earlier export";
  const bytes = Deno.readFileSync(file);
  const body = bytes.subarray(bytes.indexOf(10) + 1);
  const decoder = new TextDecoder();
  const isWhole = decoder.decode(bytes.subarray(0, -body.length)) === headOf(body);
  if (!isWhole) return "the record is damaged, or of another version";
  const { traces, generated, inputs, ...rest } = JSON.parse(decoder.decode(body));
  return {
    ...rest,
    traces: new Map(traces),
    generated: new Map(generated),
    inputs: new Map(inputs),
  };
}

/** Replaces the build cache in a folder, and removes unused pack files. */
export function writeCache(folder: string, cache: BuildCache, packs: Packs): void {
  const used = entriesIn(cache);
  Deno.mkdirSync(folder, { recursive: true });
  packs.flush();
  const names = [...new Set(used.map(([pack]) => pack))].filter((it) => exists(join(folder, it)));
  const size = names.reduce((sum, name) => sum + Deno.statSync(join(folder, name)).size, 0);
  if (names.length > MAX_PACKS || size > 2 * used.reduce((sum, [, , length]) => sum + length, 0)) {
    for (const kept of used) {
      const bytes = kept[0] === packs.own ? undefined : packs.get(kept);
      if (bytes) Object.assign(kept, packs.put(bytes));
    }
    packs.flush();
  }
  const lists = {
    traces: [...cache.traces],
    generated: [...cache.generated],
    inputs: [...cache.inputs],
  };
  const body = new TextEncoder().encode(JSON.stringify({ ...cache, ...lists }));
  replaceFile(join(folder, FILE), headOf(body), body);
  packs[Symbol.dispose]();
  const needed = new Set([FILE, ...used.map(([pack]) => pack)]);
  for (const { name } of [...Deno.readDirSync(folder)]) {
    if (!needed.has(name)) Deno.removeSync(join(folder, name));
  }
}

function headOf(body: Uint8Array): string {
  return `${JSON.stringify({ version: VERSION, hash: contentHash(body) })}\n`;
}

function entriesIn({ traces, generated }: Renders): PackEntry[] {
  return [...traces.values().map(({ output }) => output), ...generated.values()] as PackEntry[];
}
