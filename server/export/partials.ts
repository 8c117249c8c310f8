import { layerPath, type Partial, partialPath } from "../../client/protocol.ts";
import { partialJson } from "../partial_json.ts";
import type { Stage } from "./stage.ts";

/**
 * A function that exports the partial of the page at an output path. A static host can't leave out
 * the layers that a browser has, so a layer that two pages share gets a file of its own. The first
 * of the two is written with it, and again without it once the second turns up.
 */
export function createPartialWriter(stage: Stage): (path: string, partial: Partial) => void {
  const onlyIn = new Map<string, string>();
  const shared = new Set<string>();
  const write = (path: string, partial: Partial): void =>
    stage.write(path, partialJson(partial, (hash) => shared.has(hash)));

  return (pagePath, partial) => {
    const path = partialPath(pagePath);
    const outdated = new Set<string>();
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
    for (const first of outdated) write(first, JSON.parse(stage.read(first)));
    write(path, partial);
  };
}
