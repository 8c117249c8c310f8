import { isAbsolute, relative, sep } from "node:path";

/** Whether an absolute path is a folder, or is somewhere below it. */
export function isInside(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps !== ".." && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}
