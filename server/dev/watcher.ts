/** Hears from the system that files may have changed. What did change is the scanner's to say. */
export interface Watcher {
  /** Listens to the root's own files, and to everything below these paths. */
  watch(branches: string[]): void;
  close(): void;
}

/** A watcher for a site. The root is not watched whole, because that takes in `node_modules`. */
export function createWatcher(root: string, onEvent: (paths: string[]) => void): Watcher {
  const watchers = new Map<string, Deno.FsWatcher>();

  async function listen(path: string): Promise<void> {
    try {
      const watcher = Deno.watchFs(path, { recursive: path !== root });
      watchers.set(path, watcher);
      for await (const { kind, paths } of watcher) if (kind !== "access") onEvent(paths);
    } catch {
      // The folder has gone, or the system has no watches left. Polling still finds the changes.
      watchers.delete(path);
    }
  }

  function keepOnly(paths: string[]): void {
    for (const [path, watcher] of watchers) {
      if (paths.includes(path)) continue;
      watchers.delete(path);
      watcher.close();
    }
    for (const path of paths) if (!watchers.has(path)) listen(path);
  }

  return { watch: (branches) => keepOnly([root, ...branches]), close: () => keepOnly([]) };
}
