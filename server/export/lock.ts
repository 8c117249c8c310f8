import { join } from "node:path";
import { contentHash } from "../../render/base/hash.ts";
import { stateFolder } from "../../render/base/state_folder.ts";

/** How long a lock may take to get before that counts as waiting, in ms. */
const PATIENCE = 200;

/** A draft this old, in ms, was left by a process that died: one lives for a single write. */
const ABANDONED = 60_000;

/** The right to export to one folder. */
export interface Lock extends Disposable {
  /** Where to stage the files. */
  stage: string;
}

/**
 * Waits until no other export of the site is writing to `output`. The lock is the system's own, and
 * so ends with its process, however that ends.
 */
export async function lockOutput(
  { root, output }: { root: string; output: string },
  onWait?: () => void,
): Promise<Lock> {
  const folder = stateFolder(root);
  const stage = join(folder, `stage-${contentHash(output)}`);
  const file = Deno.openSync(`${stage}.lock`, { create: true, write: true });
  const timer = setTimeout(() => onWait?.(), PATIENCE);
  try {
    await file.lock(true);
  } finally {
    clearTimeout(timer);
  }
  removeAbandonedDrafts(folder);
  return { stage, [Symbol.dispose]: () => file.close() };
}

function removeAbandonedDrafts(folder: string): void {
  for (const { name } of [...Deno.readDirSync(folder)].filter((it) => it.name.endsWith(".new"))) {
    const draft = join(folder, name);
    try {
      if (Date.now() - Number(Deno.statSync(draft).mtime) > ABANDONED) Deno.removeSync(draft);
    } catch (error) {
      // Its writer has just renamed it.
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
}
