import { createRequire } from "node:module";
import type Picomatch from "picomatch";

/** Whether a path has a character that means something in a glob. */
export function isGlob(path: string): boolean {
  return /[*?[\]{}()]/.test(path);
}

/** The folder that holds all that a glob can match. */
export function globBase(glob: string): string {
  return picomatch().scan(glob).base;
}

/** A test for paths that match any of some globs. As in Eleventy, case and dots don't matter. */
export function globMatcher(globs: string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const matches = picomatch()(globs, { dot: true, nocase: true });
  return (path) => matches(path);
}

function picomatch(): typeof Picomatch {
  return createRequire(import.meta.url)("picomatch");
}
