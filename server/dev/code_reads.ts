import { AsyncLocalStorage } from "node:async_hooks";
import { dirname, resolve } from "node:path";
import type { Data } from "../../render/base/data.ts";
import { exists, statOf } from "../../render/base/disk.ts";
import { isInside } from "../../render/base/is_inside.ts";
import {
  CAN_TRACE_IMPORTS,
  createOwnerOf,
  createSiteState,
  type SiteState,
  watchRuntime,
} from "../../render/incremental/mod.ts";
import { HOME } from "../shared/home.ts";
import { watchDeclarations } from "./declarations.ts";
import type { Change } from "./scanner.ts";

/** The modules and files that a site's code has imported and read, and so may hold in memory. */
export interface CodeReads {
  /** Starts watching what the site adds to its config. Call it before the config runs. */
  watchConfig(config: Data): void;
  /** The functions and data that the site's code holds in memory. */
  state: SiteState;
  /** Records that the config has finished running. */
  configured(): void;
  /** Whether site code has imported the file at `path`. */
  hasImported(path: string): boolean;
  /** Whether a change affects a path that the config or a plugin read, listed or checked for. */
  hasConfigured(change: Change): boolean;
  /** Whether the site's own code has read the file at `path` since the config ran. */
  hasRead(path: string): boolean;
  /** Whether code has written the file at `path`. A native addon's writes are not seen. */
  hasWritten(path: string): boolean;
  /** Returns how many times code has written a file, used the network or run a program. */
  sideEffects(): number;
  /** Runs `run`, and returns its result with the files that it created below `folder`. */
  filesMade<T>(folder: string, run: () => Promise<T>): Promise<[T, string[]]>;
}

/**
 * Starts recording the files that this thread imports, reads and writes. `depend` is called with
 * each site module and each file that the config reads, so that dev can watch them.
 */
export function watchCode(
  root: string,
  depend: (paths: string[]) => void,
): CodeReads {
  const ownerOf = createOwnerOf({ root, home: HOME });
  const [modules, read, written] = [new Set<string>(), new Set<string>(), new Set<string>()];
  /**
   * The files that the config read, the paths that it checked for, and the folders that it listed.
   */
  const [opened, checked, listed] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const makers = new AsyncLocalStorage<{ folder: string; missing: Set<string> }>();
  /**
   * Remembers a missing file that may soon be created. A native addon's writes can't be traced, but
   * its plugin first checks whether the file exists.
   */
  function mayMake(file: string): void {
    const { folder, missing } = makers.getStore() ?? {};
    if (folder && isInside(file, folder) && !exists(file)) missing!.add(file);
  }
  let [isConfigured, sideEffects] = [false, 0];

  watchRuntime({
    isListening: (ours) => !(ours && isConfigured),
    read(kind, subject, caller) {
      if (kind === "kind") mayMake(subject);
      if (kind.startsWith("variable") || isConfigured && read.has(subject)) return;
      if (isConfigured) {
        if (kind === "file" && ownerOf(caller?.()) === "site") read.add(subject);
        return;
      }
      const isList = kind === "names" || kind === "tree";
      (kind === "kind" ? checked : isList ? listed : opened).add(subject);
      if (kind === "file" && !subject.startsWith(HOME)) depend([subject]);
    },
    imported(file) {
      if (ownerOf(file) !== "site") return;
      modules.add(file);
      depend([file]);
    },
    wrote(file) {
      sideEffects++;
      written.add(file);
      mayMake(file);
    },
    usedInput: (input) => void (sideEffects += Number(input === "network" || input === "program")),
    requiredModule() {},
  }, (file) => ownerOf(file) === "slinkit");

  const state = createSiteState();
  return {
    state,
    watchConfig: (config) =>
      watchDeclarations(config, {
        isOurs: (file) => ownerOf(file) === "slinkit",
        added: state.watch,
        files(paths) {
          const files = paths.map((path) => resolve(root, path));
          for (const file of files) opened.add(file);
          depend(files);
        },
      }),
    configured: () => void (isConfigured = true),
    // If the runtime can't trace imports, assume that any JSON file may have been imported.
    hasImported: (path) => modules.has(path) || !CAN_TRACE_IMPORTS && path.endsWith(".json"),
    hasConfigured: ({ path, kind }) =>
      opened.has(path) && kind !== "touched" ||
      (kind === "added" || kind === "removed") && (checked.has(path) || listed.has(dirname(path))),
    hasRead: (path) => read.has(path),
    hasWritten: (path) => written.has(path),
    sideEffects: () => sideEffects,
    async filesMade(folder, run) {
      const missing = new Set<string>();
      const result = await makers.run({ folder, missing }, run);
      return [result, [...missing].filter((file) => statOf(file)?.isFile)];
    },
  };
}
