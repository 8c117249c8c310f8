/** Indexing and serving use Deno's own file calls: `node:fs` is a twentieth of a cold start. */

/** What is at a path, links followed, if anything. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
      return undefined;
    }
    throw error;
  }
}

/** Whether anything can be reached at a path. */
export function exists(path: string): boolean {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** Writes a file from its parts, by a rename, so that another process never reads half of it. */
export function replaceFile(file: string, ...parts: (string | Uint8Array)[]): void {
  const draft = `${file}.${crypto.randomUUID()}.new`;
  try {
    for (const part of parts) {
      const bytes = typeof part === "string" ? new TextEncoder().encode(part) : part;
      Deno.writeFileSync(draft, bytes, { append: true });
    }
    Deno.renameSync(draft, file);
  } catch (error) {
    if (exists(draft)) Deno.removeSync(draft);
    throw error;
  }
}
