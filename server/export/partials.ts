import { layerPath, type Partial, partialPath } from "../../client/protocol.ts";
import { partialJson } from "../output/partial_json.ts";
import type { Stage } from "./stage.ts";

/** Exports pages' partials. */
export interface PartialWriter {
  /** Writes the partial of the page at an output path. */
  add(path: string, partial: Partial): void;
  /** Rewrites the partials that hold a layer which turned out to be shared. */
  finish(): Promise<void>;
}

/**
 * A static host can't leave out the layers that a browser has, so a layer that two pages share gets
 * a file of its own. No partial waits in memory to learn which those are: the first page with a
 * layer is written with it, and again without it if a second turns up.
 */
export function createPartialWriter(stage: Stage): PartialWriter {
  const onlyIn = new Map<string, string>();
  const shared = new Set<string>();
  const outdated = new Set<string>();
  const write = (path: string, partial: Partial): void =>
    stage.write(path, partialJson(partial, (hash) => shared.has(hash)));

  return {
    add(pagePath, partial) {
      const path = partialPath(pagePath);
      for (const layer of partial.layers.slice(0, -1)) {
        if (shared.has(layer.hash)) continue;
        const first = onlyIn.get(layer.hash);
        if (first === undefined) {
          onlyIn.set(layer.hash, path);
          continue;
        }
        shared.add(layer.hash);
        outdated.add(first);
        stage.write(layerPath(layer.hash), JSON.stringify(layer));
      }
      write(path, partial);
    },
    async finish() {
      for (const path of outdated) write(path, JSON.parse(await stage.read(path)));
    },
  };
}
