import { getAtPath, type Loose, parseKeyPath } from "../base/data.ts";
import { remember } from "../base/memo.ts";
import { Item } from "./item.ts";
import { tagsOf } from "../data/tags.ts";

/**
 * Sorts entries into groups, which come in the order of their first entries. `by` is a key, read
 * from a collection item's data or else from the entry, or a function. Either gives an entry's
 * group, a list of its groups, or nothing.
 */
export function groupItems<T>(
  entries: readonly T[],
  by: string | ((entry: T) => unknown),
): Map<string, T[]> {
  const namesOf = typeof by === "string" ? readerOf(by) : by;
  const groups = new Map<string, T[]>();
  for (const entry of entries) {
    const names = [namesOf(entry)].flat().filter((name) => name || name === 0);
    if (names.some((name) => typeof name === "object")) {
      const source = entry instanceof Item ? ` in ${entry.inputPath}` : "";
      throw new Error(`A group's name must be text or a number, and one${source} is not.`);
    }
    for (const name of new Set(names.map(String))) remember(groups, name, () => []).push(entry);
  }
  return groups;
}

function readerOf(key: string): (entry: Loose) => unknown {
  const path = parseKeyPath(key);
  return (entry) => {
    if (!(entry instanceof Item)) return getAtPath(entry, path);
    if (key !== "tags") return getAtPath(entry.data, path);
    // The tag `all` can have no collection, but it can have a page.
    return [...tagsOf(entry.data), ...[entry.data.tags].flat().filter((tag) => tag === "all")];
  };
}
