/**
 * What is at a path, links followed, if anything. It is for the command line, which runs before
 * `node:fs` is loaded: that takes long enough for dev's worker to start meanwhile.
 */
export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return Deno.statSync(path).isDirectory ? "folder" : "file";
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
      return undefined;
    }
    throw error;
  }
}
