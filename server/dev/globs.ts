import { relative, sep } from "node:path";
import { globMatcher, isGlob } from "../../render/base/globs.ts";

/** An absolute path as globs are matched against it: from the root, with forward slashes. */
export function fromRoot(root: string, path: string): string {
  const below = path.startsWith(root + sep) ? path.slice(root.length + 1) : relative(root, path);
  return below.replaceAll(sep, "/");
}

/** Tells whether a path from the root is one of these files, folders or globs, or is inside one. */
export function matcher(globs: string[]): (path: string) => boolean {
  const all = globs.map((glob) => glob.replace(/^\.\/|\/$/g, ""));
  const matches = globMatcher(all.filter(isGlob).flatMap((glob) => [glob, `${glob}/**`]));
  return (path) => all.some((it) => path === it || path.startsWith(`${it}/`)) || matches(path);
}
