import { relative, sep } from "node:path";
import picomatch from "picomatch";

/** An absolute path as globs are matched against it: from the root, with forward slashes. */
export function fromRoot(root: string, path: string): string {
  const below = path.startsWith(root + sep) ? path.slice(root.length + 1) : relative(root, path);
  return below.replaceAll(sep, "/");
}

/** Tells whether a path from the root is one of these files, folders or globs, or is inside one. */
export function matcher(globs: string[]): (path: string) => boolean {
  const plain = globs.map((glob) => glob.replace(/^\.\/|\/$/g, "")).filter(Boolean);
  return picomatch(plain.flatMap((glob) => [glob, `${glob}/**`]), { dot: true });
}
